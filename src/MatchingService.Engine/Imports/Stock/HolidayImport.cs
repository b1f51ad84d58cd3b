using MatchingService.Engine.Register;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Forms;

namespace MatchingService.Engine.Imports.Stock;

/// <summary>Holidays from a table or a calendar. Dates that the file leaves out stay.</summary>
internal sealed class HolidayImport : Import
{
    private const int LongestDays = 31;

    private static readonly Column Date = new("date", "holiday date", "start", "start date", "from", "first day");
    private static readonly Column Until = new("until", "end", "end date", "to", "last day");
    private static readonly Column Name = new(
        "name",
        CalendarRows.Summary,
        "holiday",
        "holiday name",
        "title",
        "occasion"
    );

    public HolidayImport(Staging staging, string? defaultRegion)
        : base(staging)
    {
        Table.Header.Require(Date);
        SupplyCells.AddRegion(staging, defaultRegion);
        staging.Dates.Add("date", Date, isRequired: true);
        staging.Dates.Add("until", Until);
        staging.Add(StagedColumn.Id("name"), Name, at => Table.Text(at, Holiday.MaxNameLength));
        staging.Add(StagedColumn.Boolean("is_off"), () => Table.Occurrence?.IsOff == true);
    }

    public static Column[] Columns => [StockColumns.Region, Date, Until, Name];

    public override string Subject => "holidays";

    public override RowKey Key => new("region_id", "date");

    public override string RegionOfRow => "s.region_id";

    public override string IsStored => $"EXISTS (SELECT FROM holidays t WHERE {Key.IsSame("t", "s")})";

    public override async Task CheckAsync()
    {
        var untilAt = Table.Header.Find(Until);
        await Staging.ExecuteAsync("DELETE FROM staged WHERE NOT rejected AND is_off");
        await Staging.RejectAsync(untilAt, "until < date", "format('%s is before the first day, %s.', until, date)");
        await Staging.RejectAsync(
            untilAt,
            $"until >= date + {LongestDays}",
            $"format('A holiday lasts at most {LongestDays} days, and this one lasts %s.', until - date + 1)"
        );

        // One row for each date, with the names of all that fall on it.
        await Staging.ExecuteAsync(
            """
            WITH given AS (DELETE FROM staged WHERE NOT rejected RETURNING *)
            INSERT INTO staged (row, rejected, region_id, date, name)
            SELECT min(row), false, region_id, date + day, string_agg(DISTINCT name, '; ' ORDER BY name)
            FROM given, generate_series(0, coalesce(until - date, 0)) AS day GROUP BY region_id, date + day
            """
        );
    }

    public override async Task MergeAsync() =>
        await HolidayChange.ApplyAsync(Staging.Db, await SupplyCells.RegionsAsync(Staging), () =>
            new Upsert(Staging, "holidays", Key, [MergedColumn.Kept("name")]).StoreAsync()
        );
}
