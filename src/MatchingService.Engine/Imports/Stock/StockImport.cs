using MatchingService.Core.Supply;
using MatchingService.Engine.Register;
using MatchingService.Storage.Records;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports.Stock;

/// <summary>The stock of each region, group and product. Those that the file leaves out stay as they are.</summary>
internal sealed class StockImport : Import
{
    /// <summary>A figure this many times above or below its group's median may be mistyped.</summary>
    private const int Outlier = 5;

    private const string Today = SupplyCells.Today;

    private readonly SupplyCells cells;

    /// <summary>The columns that hold figures: days and units, or one for each group.</summary>
    private readonly int[] figurePlaces;

    /// <param name="defaultRegion">The region of rows that name none.</param>
    /// <param name="figure">What the file holds, where it has a column for each group; days unless given.</param>
    public StockImport(Staging staging, string? defaultRegion, string? figure)
        : base(staging)
    {
        cells = new(staging, defaultRegion);
        var isWide = cells.GroupPlaces.Length > 0;
        var (daysAt, unitsAt) = (Table.Header.Find(StockColumns.Days), Table.Header.Find(StockColumns.Units));
        if (!isWide && unitsAt < 0)
        {
            Table.Header.Require(StockColumns.Days);
        }

        figurePlaces = isWide ? cells.GroupPlaces : [.. new[] { daysAt, unitsAt }.Where(at => at >= 0)];
        var areUnits = figure == StockColumns.Units.Name;
        Figures row = default;
        staging.Add(StagedColumn.Number("days"), () =>
        {
            row = isWide ? Read(areUnits ? -1 : Table.SpreadAt, areUnits ? Table.SpreadAt : -1) : Read(daysAt, unitsAt);
            return row.Days;
        });
        staging.Add(StagedColumn.Number("units"), () => row.Units);
        staging.Add(StagedColumn.Text("fault"), () => row.Fault?.Replace("\0", ""));
        staging.Add(new StagedColumn("figure_at", "integer"), () => row.At);
        staging.Dates.Add("reported_on", StockColumns.ReportedOn);
        staging.Dates.Add("updated_on", StockColumns.UpdatedOn);
        Guard = new(staging, StockColumns.DoubtsOf(isDated: DateAt >= 0));
    }

    public static string[] FigureNames => [StockColumns.Days.Name, StockColumns.Units.Name];

    public override string Subject => "stock";

    public override RowKey Key => new("region_id", "blood_type", "product");

    public override string RegionOfRow => "s.region_id";

    public override string IsStored => $"EXISTS (SELECT FROM stock t WHERE {Key.IsSame("t", "s")})";

    private int DateAt =>
        Table.Header.Find(StockColumns.ReportedOn) is >= 0 and var at ? at : Table.Header.Find(StockColumns.UpdatedOn);

    public override async Task CheckAsync()
    {
        var dateAt = DateAt;
        await cells.PassOverAsync();
        await Staging.ExecuteAsync(
            $"UPDATE staged s SET reported_on = coalesce(least(reported_on, updated_on), {Today}), updated_on = NULL"
        );
        await Staging.RejectAsync(dateAt, $"reported_on > {Today}", "format('%s is in the future.', reported_on)");

        await KeepLatestAsync();
        await Staging.RemoveDuplicatesAsync(new("region_id", "spelling"), cells.GroupAt);
        await Staging.WarnAsync(
            dateAt,
            $"NOT rejected AND reported_on + {StockReport.HoldsForDays} < {Today}",
            $"format('The report of %s is more than {StockReport.HoldsForDays} days old, so runs ignore it.', spelling)"
        );
        await Staging.WarnAsync(
            dateAt,
            "NOT rejected AND EXISTS "
                + $"(SELECT FROM stock t WHERE {Key.IsSame("t", "s")} AND t.reported_on > s.reported_on)",
            "format('A later report of %s is stored, and stays.', spelling)"
        );
    }

    public override async Task MergeAsync() =>
        await StockChange.ApplyAsync(Staging.Db, await SupplyCells.RegionsAsync(Staging), () =>
            new Upsert(
                Staging,
                "stock",
                Key,
                [OfLatest("days"), OfLatest("units"), MergedColumn.Latest("reported_on")]
            ).StoreAsync()
        );

    // A report replaces both figures, since an earlier day's units are not those of today's days.
    private static MergedColumn OfLatest(string figure) =>
        new(
            figure,
            WhenStored: $"CASE WHEN s.reported_on < t.reported_on THEN t.{figure} ELSE s.{figure} END",
            WhenNew: $"s.{figure}"
        );

    /// <summary>A log has a row for each day, and only the latest counts. So a bad figure in an earlier one harms nothing.</summary>
    private async Task KeepLatestAsync()
    {
        await Staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE reports ON COMMIT DROP AS
            SELECT {Key}, max(reported_on) AS latest, percentile_cont(0.5) WITHIN GROUP (ORDER BY days) AS median,
                count(*) AS figures
            FROM staged WHERE NOT rejected AND fault IS NULL GROUP BY {Key};
            CREATE INDEX ON reports ({Key});
            ANALYZE reports
            """
        );
        var ofGroup = $"FROM reports r WHERE {Key.IsSame("r", "s")}";
        var isSuperseded = $"EXISTS (SELECT {ofGroup} AND s.reported_on < r.latest)";
        foreach (var at in figurePlaces)
        {
            await Staging.RejectAsync(at, $"figure_at = {at} AND fault IS NOT NULL AND NOT {isSuperseded}", "fault");
            var isGood = $"figure_at = {at} AND NOT rejected";
            await Staging.WarnAsync(at, $"{isGood} AND fault IS NOT NULL", "fault || ' A later report holds.'");
            await Staging.WarnAsync(
                at,
                $"{isGood} AND EXISTS (SELECT {ofGroup} AND r.figures >= {Outlier} "
                    + $"AND (s.days > {Outlier} * r.median OR {Outlier} * s.days < r.median))",
                $"format('%s days of %s may be a typing error. The median of its reports is %s.', days, spelling, "
                    + $"(SELECT round(median::numeric, 1) {ofGroup}))"
            );
        }

        await Staging.ExecuteAsync($"DELETE FROM staged s WHERE NOT rejected AND {isSuperseded}");
    }

    private Figures Read(int daysAt, int unitsAt)
    {
        var days = Table.Attempt(() => Table.Number(daysAt, 0, StockLevel.MaxDays));
        var units = Table.Attempt(() => Table.Units(unitsAt, StockLevel.MaxUnits));
        var fault = cells.IsPassedOver
            ? null
            : days.Fault ?? units.Fault ?? ((days.Value ?? units.Value) is null ? "The value is missing." : null);
        return new(
            days.Value,
            units.Value,
            fault,
            daysAt < 0 || (days.Fault is null && units.Fault is not null) ? unitsAt : daysAt
        );
    }

    /// <param name="At">The column of the fault, or else of the first figure.</param>
    private readonly record struct Figures(double? Days, double? Units, string? Fault, int At);
}
