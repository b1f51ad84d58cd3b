using MatchingService.Core;

namespace MatchingService.Tables.Forms;

/// <summary>Where the table is in a file, and a way to start a new pass over its rows.</summary>
/// <param name="HeaderRow">Rows up to this one hold no data.</param>
internal sealed record Layout(Func<RowSource> OpenRows, string[] Headers, int HeaderRow)
{
    /// <summary>Whether every row must fill every column, as where blanks separate the cells and none can be empty.</summary>
    public bool NeedsFullRows { get; init; }

    /// <summary>Ranks rival readings of one file: by the headers known, then by the rows that are as wide as the header.</summary>
    public (int Known, int Regular) Fit { get; private init; }

    /// <summary>Whether most of the cells name known columns.</summary>
    public static bool IsHeader(string[] cells, Func<string, bool> isKnown) =>
        cells.Distinct().Count(isKnown) is > 1 and var known && 2 * known > cells.Count(cell => cell.Length > 0);

    /// <summary>Finds the header below any title rows: the row that names the most known columns, or else the first of the usual width.</summary>
    public static Layout Find(Func<RowSource> openRows, Func<string, bool> isKnown)
    {
        var sample = new List<(int Row, int Count, int Known, string[] Cells)>();
        using var rows = openRows();
        try
        {
            while (sample.Count < TableLimits.HeaderSearchRows && rows.Read())
            {
                var cells = rows.ToArray();
                sample.Add((rows.Row, rows.Count, cells.Distinct().Count(isKnown), cells));
            }
        }
        catch (BadInputException) when (sample.Count > 0)
        {
            // Perhaps the wrong separator. If it is the right one, the real pass meets the same fault and reports it.
        }

        if (sample.Count == 0)
        {
            return new(openRows, [], 0);
        }

        var usualWidth = sample.CountBy(row => row.Cells.Length).MaxBy(width => (width.Value, width.Key)).Key;
        var header = sample.MaxBy(row =>
            (row.Known, row.Cells.Count(cell => cell.Length > 0) >= Math.Max(2, usualWidth - 1))
        );

        // Where two lists were joined, the first must not pass for a title.
        header = sample.FirstOrDefault(row => 2 * row.Known > header.Known && IsHeader(row.Cells, isKnown), header);
        var regular =
            header.Cells.Length > 1 ? sample.Count(row => row.Row >= header.Row && row.Count == header.Count) : 0;
        return new(openRows, header.Cells, header.Row) { Fit = (header.Known, regular) };
    }
}
