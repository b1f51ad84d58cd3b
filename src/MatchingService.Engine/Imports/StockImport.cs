using MatchingService.Engine.Register;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports;

/// <summary>Days of stock for each region and blood group. Groups that the file leaves out stay as they are.</summary>
internal sealed class StockImport : Import
{
    private static readonly Column RegionColumn = new("region", "region id", "region name");
    private static readonly Column BloodType = new("bloodType", "blood group", "group", "type", "abo rh", "key");
    private static readonly Column Days = new(
        "days",
        "stock days",
        "days of stock",
        "days stock",
        "days of supply",
        "days supply",
        "days on hand",
        "days of cover",
        "days left",
        "value"
    );
    private static readonly Column ReportedOn = new("reportedOn", "date", "as of", "as at", "report date");

    private readonly string? defaultRegion;
    private readonly HashSet<string> regions;

    /// <param name="defaultRegion">The region of rows that name none.</param>
    public StockImport(Staging staging, string? defaultRegion)
        : base(staging)
    {
        this.defaultRegion = defaultRegion;
        regions = [.. staging.Regions.Select(region => region.Id)];
        Table.Header.Require(BloodType);
        Table.Header.Require(Days);
        staging.Add(StagedColumn.Id("region_id"), ReadRegion);
        staging.Add(new StagedColumn("blood_type", "smallint"), BloodType, at =>
            (short?)Table.Required(at, Table.BloodGroup(at))
        );
        staging.Add(StagedColumn.Text("spelling"), BloodType, ReadSpelling);
        staging.Add(StagedColumn.Number("days"), Days, at =>
            Table.Required(at, Table.Number(at, 0, StockLevel.MaxDays))
        );
        staging.Dates.Add("reported_on", ReportedOn);
    }

    public static Column[] Columns => [RegionColumn, BloodType, Days, ReportedOn];

    public override string Subject => "stock";

    public override RowKey Key => new("region_id", "blood_type");

    public override string IsStored => $"EXISTS (SELECT FROM stock t WHERE {Key.IsSame("t", "s")})";

    public override async Task CheckAsync()
    {
        const string Today = "(SELECT today FROM region_days d WHERE d.id = s.region_id)";
        var dateAt = Table.Header.Find(ReportedOn);
        await Staging.Dates.StageTodayAsync();
        await Staging.ExecuteAsync($"UPDATE staged s SET reported_on = {Today} WHERE reported_on IS NULL");
        await Staging.RejectAsync(dateAt, $"reported_on > {Today}", "format('%s is in the future.', reported_on)");

        // A log of reports has a row for each day, and the latest one counts.
        await Staging.ExecuteAsync(
            $"""
            DELETE FROM staged s USING (
                SELECT {Key}, max(reported_on) AS latest FROM staged WHERE NOT rejected GROUP BY {Key}) l
            WHERE NOT s.rejected AND {Key.IsSame("s", "l")} AND s.reported_on < l.latest
            """
        );
        await Staging.RemoveDuplicatesAsync(new("region_id", "spelling"), Table.Header.Find(BloodType));
        await Staging.WarnAsync(
            dateAt,
            $"NOT rejected AND reported_on + {StockLevel.HoldsForDays} < {Today}",
            $"'The report is more than {StockLevel.HoldsForDays} days old, so runs ignore it.'"
        );
        await Staging.WarnAsync(
            dateAt,
            "NOT rejected AND EXISTS "
                + $"(SELECT FROM stock t WHERE {Key.IsSame("t", "s")} AND t.reported_on > s.reported_on)",
            "'A later report is stored, and stays.'"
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

    // Messages about duplicates name the group by this, not by its stored number.
    private string? ReadSpelling(int at) =>
        BloodGroupText.Parse(Table.Raw(at)) is { } group ? BloodGroupText.Format(group) : null;

    private string? ReadRegion()
    {
        var at = Table.Header.Find(RegionColumn);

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
