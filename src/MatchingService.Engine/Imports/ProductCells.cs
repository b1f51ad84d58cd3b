using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports;

/// <summary>The product of a recipient or of a donation.</summary>
internal static class ProductCells
{
    public static Column Column { get; } =
        new(
            "product",
            "blood product",
            "product type",
            "donation product",
            "donation type",
            "type of donation",
            "collection type",
            "component",
            "procedure",
            "last donation type",
            "last donation product"
        );

    /// <summary>Adds the column <c>product</c> to the staging table.</summary>
    /// <returns>Whether the file has it.</returns>
    public static bool AddTo(Staging staging)
    {
        staging.Add(StagedColumn.Text("product"), Column, at => Read(staging.Table, at)?.ToText());
        return staging.Table.Header.Find(Column) >= 0;
    }

    private static Product? Read(Table table, int at)
    {
        if (table.IsMissing(at))
        {
            return null;
        }

        if (ProductText.Parse(table.Raw(at)) is { } product)
        {
            return product;
        }

        // The other headers have other senses too: a donation's type may be "voluntary".
        var message = $"{RowProblem.Quote(table.Raw(at))} is not {EnumText.Expected<Product>()}";
        if (!Column.OtherKeys.Contains(Column.BareKeyOf(table.Header.Names[at])))
        {
            return table.Refuse<Product?>(at, $"{message}.");
        }

        table.WarnOnce(
            at,
            "Some values are none of whole, plasma and platelets. Their rows are read as naming no product."
        );
        return null;
    }
}
