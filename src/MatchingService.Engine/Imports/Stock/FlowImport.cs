using MatchingService.Core;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using MatchingService.Tables;

namespace MatchingService.Engine.Imports.Stock;

/// <summary>The units that were issued, collected and lost on each date. A missing figure keeps the stored one.</summary>
internal sealed class FlowImport : Import
{
    private static readonly Column Date = new(
        "date",
        "day",
        "flow date",
        "issue date",
        "collection date",
        "donation date"
    );

    private static readonly Column[] Figures =
    [
        new(
            "issued",
            "issues",
            "units issued",
            "issued units",
            "used",
            "units used",
            "usage",
            "transfused",
            "distributed"
        ),
        new("collected", "collections", "units collected", "collected units", "donations", "donated", "units donated"),
        new("expired", "units expired", "expired units", "outdated", "outdates", "wasted", "wastage", "discarded"),
    ];

    private readonly SupplyCells cells;

    /// <param name="figure">What the file holds, where it has a column for each group.</param>
    public FlowImport(Staging staging, string? defaultRegion, string? figure)
        : base(staging)
    {
        cells = new(staging, defaultRegion);
        Table.Header.Require(Date);
        var isWide = cells.GroupPlaces.Length > 0;
        if (isWide && figure is null)
        {
            throw new BadInputException(
                "The file has a column for each group. Say what they hold: figure=issued, collected or expired."
            );
        }

        if (!isWide && Array.TrueForAll(Figures, column => Table.Header.Find(column) < 0))
        {
            throw new BadInputException(
                $"The file has no column for issued, collected or expired. {Table.Header.Listing} "
                    + "If one of them holds it, say so: map=issued:HEADER."
            );
        }

        staging.Dates.Add("date", Date, isRequired: true);
        foreach (var column in Figures)
        {
            var at = Table.Header.Find(column);
            staging.Add(
                StagedColumn.Number(column.Name),
                () => cells.IsPassedOver ? null : Table.Units(isWide ? Table.SpreadAt : at, StockLevel.MaxUnits),
                isFilled: isWide ? column.Name == figure : at >= 0
            );
        }

        Guard = new(staging, StockColumns.FlowDoubts);
    }

    public static Column[] Columns =>
        [StockColumns.Region, Date, StockColumns.BloodType, ProductCells.Column, .. Figures];

    public static string[] FigureNames => Array.ConvertAll(Figures, column => column.Name);

    public override string Subject => "flows";

    public override RowKey Key => new("region_id", "date", "product", "blood_type");

    public override string RegionOfRow => "s.region_id";

    public override string IsStored => $"EXISTS (SELECT FROM flows t WHERE {Key.IsSame("t", "s")})";

    public override async Task CheckAsync()
    {
        await cells.PassOverAsync();

        // A day without figures is unknown, which needs no row.
        await Staging.ExecuteAsync(
            "DELETE FROM staged WHERE NOT rejected AND num_nonnulls(issued, collected, expired) = 0"
        );
        await Staging.RejectAsync(
            Table.Header.Find(Date),
            $"date > {SupplyCells.Today}",
            "format('%s is in the future.', date)"
        );
        await Staging.RemoveDuplicatesAsync(new("region_id", "spelling", "date"), cells.GroupAt);
    }

    public override async Task MergeAsync()
    {
        // Two files for one region take turns, so that they cannot deadlock on its rows.
        foreach (var id in await SupplyCells.RegionsAsync(Staging))
        {
            await Staging.Db.LockRegionAsync(id);
        }

        await new Upsert(Staging, "flows", Key, [.. FigureNames.Select(name => MergedColumn.Kept(name))]).StoreAsync();
    }
}
