using MatchingService.Core.Graphs;
using MatchingService.Engine.Register;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports.Stock;

/// <summary>Days of red-cell stock for each region and blood group. Groups that the file leaves out stay as they are.</summary>
internal sealed class StockImport : Import
{
    /// <summary>A figure this many times above or below its group's median may be mistyped.</summary>
    private const int Outlier = 5;

    private readonly string? defaultRegion;
    private readonly HashSet<string> regions;
    private readonly int groupAt;
    private readonly int productAt;

    /// <summary>The columns that hold days: one, or one for each group.</summary>
    private readonly int[] daysPlaces;

    /// <param name="defaultRegion">The region of rows that name none.</param>
    public StockImport(Staging staging, string? defaultRegion)
        : base(staging)
    {
        this.defaultRegion = defaultRegion;
        regions = [.. staging.Regions.Select(region => region.Id)];
        groupAt = Table.Header.Find(StockColumns.BloodType);
        productAt = Table.Header.Find(ProductCells.Column);
        daysPlaces = FindDays();
        staging.Add(StagedColumn.Id("region_id"), ReadRegion);
        var other = staging.Add(StagedColumn.Text("other_product"), ReadOtherProduct);
        var group = staging.Add(new StagedColumn("blood_type", "smallint"), () =>
            other.Value is null ? (short?)ReadGroup() : null
        );

        // Messages name the group by this, not by its stored number.
        staging.Add(StagedColumn.Text("spelling"), () =>
            group.Value is { } number ? BloodGroupText.Format((BloodGroup)number) : null
        );
        (double? Value, string? Fault) days = default;
        staging.Add(StagedColumn.Number("days"), () => (days = Table.Attempt(ReadDays)).Value);
        staging.Add(StagedColumn.Text("fault"), () => days.Fault?.Replace("\0", ""));
        staging.Add(new StagedColumn("days_at", "integer"), () => DaysAt);
        staging.Dates.Add("reported_on", StockColumns.ReportedOn);
        staging.Dates.Add("updated_on", StockColumns.UpdatedOn);
        Guard = new(staging, StockColumns.DoubtsOf(isDated: DateAt >= 0));
    }

    public override string Subject => "stock";

    public override RowKey Key => new("region_id", "blood_type");

    public override string RegionOfRow => "s.region_id";

    public override string IsStored => $"EXISTS (SELECT FROM stock t WHERE {Key.IsSame("t", "s")})";

    private int DaysAt => groupAt < 0 ? Table.SpreadAt : daysPlaces[0];

    private int DateAt =>
        Table.Header.Find(StockColumns.ReportedOn) is >= 0 and var at ? at : Table.Header.Find(StockColumns.UpdatedOn);

    public override async Task CheckAsync()
    {
        const string Today = "(SELECT today FROM region_days d WHERE d.id = s.region_id)";
        const string IsOtherProduct = "NOT rejected AND other_product IS NOT NULL";
        var dateAt = DateAt;
        await Staging.WarnAsync(
            productAt,
            IsOtherProduct,
            "format('The row was not stored, since only red cells are, and it is about %L.', left(other_product, 60))"
        );
        await Staging.ExecuteAsync($"DELETE FROM staged WHERE {IsOtherProduct}");
        await Staging.Dates.StageTodayAsync();
        await Staging.ExecuteAsync(
            $"UPDATE staged s SET reported_on = coalesce(least(reported_on, updated_on), {Today}), updated_on = NULL"
        );
        await Staging.RejectAsync(dateAt, $"reported_on > {Today}", "format('%s is in the future.', reported_on)");

        await KeepLatestAsync();
        await Staging.RemoveDuplicatesAsync(new("region_id", "spelling"), groupAt);
        await Staging.WarnAsync(
            dateAt,
            $"NOT rejected AND reported_on + {StockLevel.HoldsForDays} < {Today}",
            $"format('The report of %s is more than {StockLevel.HoldsForDays} days old, so runs ignore it.', spelling)"
        );
        await Staging.WarnAsync(
            dateAt,
            "NOT rejected AND EXISTS "
                + $"(SELECT FROM stock t WHERE {Key.IsSame("t", "s")} AND t.reported_on > s.reported_on)",
            "format('A later report of %s is stored, and stays.', spelling)"
        );
    }

    public override async Task MergeAsync()
    {
        var named = await Staging
            .Db.Database.SqlQuery<string>($"SELECT DISTINCT region_id FROM staged WHERE NOT rejected ORDER BY 1")
            .ToListAsync(Staging.Cancellation);
        await StockChange.ApplyAsync(Staging.Db, named, UpsertAsync);
    }

    private Task UpsertAsync() =>
        new Upsert(
            Staging,
            "stock",
            Key,
            [
                new(
                    "days",
                    WhenStored: "CASE WHEN s.reported_on < t.reported_on THEN t.days ELSE s.days END",
                    WhenNew: "s.days"
                ),
                MergedColumn.Latest("reported_on"),
            ]
        ).StoreAsync();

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
        foreach (var at in daysPlaces)
        {
            await Staging.RejectAsync(at, $"days_at = {at} AND fault IS NOT NULL AND NOT {isSuperseded}", "fault");
            var isGood = $"days_at = {at} AND NOT rejected";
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

    private int[] FindDays()
    {
        int[] groups = [.. Staging.Unread.Where(at => BloodGroupText.Parse(Table.Header.Names[at]) is not null)];
        if (groupAt >= 0 || groups.Length == 0)
        {
            Table.Header.Require(StockColumns.BloodType);
            return [Table.Header.Require(StockColumns.Days)];
        }

        Array.ForEach(groups, Staging.Claim);
        Table.Spread(groups);
        return groups;
    }

    private string? ReadOtherProduct()
    {
        var cell = Table.Raw(productAt);
        if (
            Table.IsMissing(productAt)
            || ProductText.Parse(cell) == Product.Whole
            || Table.IsIgnoredValue(productAt, cell)
        )
        {
            return null;
        }

        return StockColumns.IsOtherProduct(cell)
            ? Table.Text(productAt)
            : Table.Refuse<string>(
                productAt,
                $"{RowProblem.Quote(cell)} is no known product. If it is red cells, add ignore={Table.Header.Names[productAt]}:VALUE."
            );
    }

    private BloodGroup? ReadGroup() =>
        groupAt < 0
            ? BloodGroupText.Parse(Table.Header.Names[DaysAt])
            : Table.Required(groupAt, Table.BloodGroup(groupAt));

    private double? ReadDays() => Table.Required(DaysAt, Table.Number(DaysAt, 0, StockLevel.MaxDays));

    private string? ReadRegion()
    {
        var at = Table.Header.Find(StockColumns.Region);

        // A blank among named regions may stand for "the same as above", so it is not taken for the default region.
        var region = Table.Id(at)
            ?? defaultRegion
            ?? (Table.Has(at) ? Table.Required<string?>(at, null) : Region.DefaultId);
        Staging.Dates.NamedRegion = region ?? Region.DefaultId;
        return region is null || regions.Contains(region)
            ? region
            : Table.Refuse<string>(at, Staging.NoSuchRegion(region));
    }
}
