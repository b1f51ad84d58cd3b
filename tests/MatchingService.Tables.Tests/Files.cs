using System.Text;
using ClosedXML.Excel;
using MatchingService.Tables.Reading;

namespace MatchingService.Tables.Tests;

internal static class Files
{
    public static readonly Column Id = new("id", "donor id"),
        City = new("city"),
        Value = new("value");

    public static Table Open(byte[] file, TableOptions options = null) =>
        Table.Open(new MemoryStream(file), [Id, City, Value, Column.Latitude, Column.Longitude], options);

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static List<(string Id, string City, double? Latitude, double? Longitude)> Places(
        byte[] file,
        TableOptions options = null
    ) =>
        Rows(
            file,
            table =>
                (
                    table.Text(table.Header.Require(Id)),
                    table.Text(table.Header.Find(City)),
                    table.Latitude(table.Header.Find(Column.Latitude)),
                    table.Longitude(table.Header.Find(Column.Longitude))
                ),
            options
        );

    public static List<T> Rows<T>(byte[] file, Func<Table, T> read, TableOptions options = null)
    {
        using var table = Open(file, options);
        var rows = new List<T>();
        while (table.Read())
        {
            rows.Add(read(table));
        }

        return rows;
    }

    /// <summary>Reads the cells as one column of a tab-separated file.</summary>
    public static List<T> Cells<T>(Func<Table, int, T> read, string[] cells, TableOptions options = null) =>
        Rows(
            Utf8("id\tvalue\n" + string.Concat(cells.Select(cell => $"a\t{cell}\n"))),
            table => read(table, 1),
            options
        );

    public static byte[] Workbook(Action<XLWorkbook> fill)
    {
        using var workbook = new XLWorkbook();
        using var bytes = new MemoryStream();
        fill(workbook);
        workbook.SaveAs(bytes);
        return bytes.ToArray();
    }
}
