using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Engine.Supply;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports.Stock;

/// <summary>
/// What a row of stock or of flows is about: its region, product and group. A file may instead have a column for each
/// group, and then each of those cells is a row.
/// </summary>
internal sealed class SupplyCells
{
    public const string Today = "(SELECT today FROM region_days d WHERE d.id = s.region_id)";

    private readonly Staging staging;
    private readonly int productAt;
    private readonly Field<string?> otherProduct;

    /// <param name="defaultRegion">The region of rows that name none.</param>
    public SupplyCells(Staging staging, string? defaultRegion)
    {
        this.staging = staging;
        GroupAt = Table.Header.Find(StockColumns.BloodType);
        productAt = Table.Header.Find(ProductCells.Column);
        GroupPlaces =
            GroupAt >= 0
                ? []
                : [.. staging.Unread.Where(at => StockGroupText.Parse(Table.Header.Names[at]) is not null)];
        if (GroupPlaces.Length == 0)
        {
            Table.Header.Require(StockColumns.BloodType);
        }

        Array.ForEach(GroupPlaces, staging.Claim);
        Table.Spread(GroupPlaces);
        AddRegion(staging, defaultRegion);
        staging.Add(StagedColumn.Boolean("is_subtotal"), () => IsSubtotal);
        otherProduct = staging.Add(StagedColumn.Text("other_product"), ReadOtherProduct);
        staging.Add(StagedColumn.Id("product"), () => Product.ToText());
        var group = staging.Add(new StagedColumn("blood_type", "smallint"), () =>
            IsPassedOver ? null : (short?)ReadGroup()
        );

        // Messages name the group by this, not by its stored number.
        staging.Add(StagedColumn.Text("spelling"), () =>
            group.Value is { } number ? StockNames.Of((StockGroup)number, Product) : null
        );
    }

    public int GroupAt { get; }

    /// <summary>The columns that each hold one group's figures. Empty where a column names the group.</summary>
    public int[] GroupPlaces { get; }

    /// <summary>Whether the current row is a subtotal, or about a product that no recipient collects.</summary>
    public bool IsPassedOver => IsSubtotal || otherProduct.Value is not null;

    private Table Table => staging.Table;

    private bool IsSubtotal =>
        StockGroupText.IsSubtotal(Table.Raw(GroupAt)) || StockGroupText.IsSubtotal(Table.Raw(productAt));

    private Product Product => StockColumns.ProductOf(Table.Raw(productAt)) ?? Product.Whole;

    /// <summary>Adds the column <c>region_id</c>.</summary>
    public static void AddRegion(Staging staging, string? defaultRegion)
    {
        var table = staging.Table;
        var at = table.Header.Find(StockColumns.Region);
        var regions = staging.Regions.Select(region => region.Id).ToHashSet();
        staging.Add(StagedColumn.Id("region_id"), () =>
        {
            // A blank among named regions may stand for "the same as above", so it is not taken for the default region.
            var region = table.Id(at)
                ?? defaultRegion
                ?? (table.Has(at) ? table.Required<string?>(at, null) : Region.DefaultId);
            staging.Dates.NamedRegion = region ?? Region.DefaultId;
            return region is null || regions.Contains(region)
                ? region
                : table.Refuse<string>(at, staging.NoSuchRegion(region));
        });
    }

    public static Task<List<string>> RegionsAsync(Staging staging) =>
        staging
            .Db.Database.SqlQuery<string>($"SELECT DISTINCT region_id FROM staged WHERE NOT rejected ORDER BY 1")
            .ToListAsync(staging.Cancellation);

    /// <summary>Takes those rows out, with one warning for each kind, and makes <see cref="Today"/> usable.</summary>
    public async Task PassOverAsync()
    {
        await staging.WarnAsync(
            productAt,
            "row IN (SELECT min(row) FROM staged WHERE NOT rejected AND other_product IS NOT NULL GROUP BY other_product)",
            "format('The row was not stored, nor any other about %L. Name a product as whole, plasma or platelets to store it.', "
                + "left(other_product, 60))"
        );
        await staging.WarnAsync(
            GroupAt,
            "row = (SELECT min(row) FROM staged WHERE NOT rejected AND is_subtotal)",
            "'The row is a subtotal. It was passed over, and so were the others like it.'::text"
        );
        await staging.ExecuteAsync(
            "DELETE FROM staged WHERE NOT rejected AND (is_subtotal OR other_product IS NOT NULL)"
        );
        await staging.Dates.StageTodayAsync();
    }

    private string? ReadOtherProduct()
    {
        var cell = Table.Raw(productAt);
        if (
            IsSubtotal
            || Table.IsMissing(productAt)
            || StockColumns.ProductOf(cell) is not null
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

    private StockGroup? ReadGroup() =>
        GroupAt < 0 ? StockGroupText.Parse(Table.Header.Names[Table.SpreadAt])
        : Table.IsMissing(GroupAt) ? Table.Required<StockGroup?>(GroupAt, null)
        : StockGroupText.Parse(Table.Raw(GroupAt))
            ?? Table.Refuse<StockGroup?>(
                GroupAt,
                $"{RowProblem.Quote(Table.Raw(GroupAt))} is not a blood group, such as O+, AB- or O."
            );
}
