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
    private static readonly Column Inactive = new(
        "inactive",
        "is inactive",
        "disabled",
        "temporarily closed",
        "suspended"
    );
    private static readonly Column Active = new(
        "active",
        "is active",
        "enabled",
        "operational",
        "is operational",
        "in service"
    );

    public static Column[] Columns => [Retired, RetiredOn, Inactive, Active];

    public SiteStatus Read()
    {
        var active = table.Flag(table.Header.Find(Active), yes: SiteStatus.Open, no: SiteStatus.Closed);
        var inactive = table.Flag(table.Header.Find(Inactive), yes: SiteStatus.Suspended, no: SiteStatus.Open);
        return new[] { active, inactive, ReadRetired(Retired), ReadRetired(RetiredOn) }.Max();
    }

    private SiteStatus ReadRetired(Column column)
    {
        var at = table.Header.Find(column);
        if (table.IsMissing(at) || !DateList.IsDate(table.Raw(at).ToString()))
        {
            // A place that is not retired may still be closed.
            return table.Flag(at, yes: SiteStatus.Retired, no: SiteStatus.Unstated) == SiteStatus.Retired
                ? SiteStatus.Retired
                : SiteStatus.Unstated;
        }

        if (table.Date(at) > today)
        {
            table.WarnOnce(at, "A date that is still ahead retires nothing yet. Import the list again from that day.");
            return SiteStatus.Unstated;
        }

        return table.Date(at) is null ? SiteStatus.Unstated : SiteStatus.Retired;
    }
}
