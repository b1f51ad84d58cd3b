using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>The columns that can only be about a recipient as a whole: whether it is retired, or active.</summary>
internal sealed class RetirementCells(Table table, DateOnly today)
{
    private static readonly Column Retired = new(
        "retired",
        "is retired",
        "inactive",
        "is inactive",
        "disabled",
        "archived",
        "deleted",
        "is deleted",
        "decommissioned",
        "permanently closed",
        "closed permanently"
    );
    private static readonly Column RetiredOn = new(
        "retiredOn",
        "retired at",
        "retired date",
        "date retired",
        "date closed",
        "closure date"
    );
    private static readonly Column Active = new(
        "active",
        "is active",
        "enabled",
        "operational",
        "is operational",
        "in service"
    );

    public static Column[] Columns => [Retired, RetiredOn, Active];

    public SiteStatus Read()
    {
        var active = table.Flag(table.Header.Find(Active), yes: SiteStatus.Open, no: SiteStatus.Closed);
        return Statuses.Strictest(active, Statuses.Strictest(ReadRetired(Retired), ReadRetired(RetiredOn)));
    }

    private SiteStatus ReadRetired(Column column)
    {
        var at = table.Header.Find(column);
        if (table.IsMissing(at) || !DateList.IsDate(table.Raw(at).ToString()))
        {
            return table.Flag(at, yes: SiteStatus.Retired, no: SiteStatus.Open);
        }

        if (table.Date(at) > today)
        {
            table.WarnOnce(at, "A date that is still ahead retires nothing yet. Import the list again from that day.");
            return SiteStatus.Unstated;
        }

        return table.Date(at) is null ? SiteStatus.Unstated : SiteStatus.Retired;
    }
}
