using MatchingService.Core;
using MatchingService.Tables.Calendars;
using MatchingService.Tables.Values;

namespace MatchingService.Tables.Forms;

/// <summary>Where the table is in a file, and a way to start a new pass over its rows.</summary>
/// <param name="HeaderRow">Rows up to this one hold no data.</param>
internal sealed record Layout(Func<RowSource> OpenRows, string[] Headers, int HeaderRow)
{
    /// <summary>Whether every row must fill every column. So it is where blanks separate the cells.</summary>
    public bool NeedsFullRows { get; init; }

    /// <summary>
    /// The calendar whose occurrences the rows are, with the columns of <see cref="CalendarRows"/>. Null for a table.
    /// </summary>
    public CalendarContents? Calendar { get; init; }

    /// <summary>How many columns follow the last header.</summary>
    public int UnnamedColumns { get; init; }

    /// <summary>The encoding in which the text is read. Null for a workbook.</summary>
    public string? Encoding { get; init; }

    /// <summary>How many headers name wanted columns. It ranks several readings of one file.</summary>
    public int KnownHeaders { get; private init; }

    /// <summary>How many of the first rows are as wide as the header. It breaks ties between readings.</summary>
    public int RegularRows { get; private init; }

    /// <summary>Whether most of the cells name known columns.</summary>
    public static bool IsHeader(string[] cells, Func<string, bool> isKnown)
    {
        var known = cells.Distinct().Count(isKnown);
        return known > 1 && 2 * known > cells.Count(cell => cell.Length > 0);
    }

    /// <summary>
    /// Finds the header below any title rows. It is the row that names the most known columns, or else the first row of
    /// the usual width.
    /// </summary>
    public static Layout Find(Func<RowSource> openRows, Func<string, bool> isKnown)
    {
        var sample = ReadSample(openRows, isKnown);
        if (sample.Count == 0)
        {
            return new(openRows, [], 0);
        }

        var usualWidth = sample.CountBy(row => row.Cells.Length).MaxBy(width => (width.Value, width.Key)).Key;
        var leastFilled = Math.Max(2, usualWidth - 1);
        var best = sample.MaxBy(row => (row.Known, row.Filled >= leastFilled))!;

        // Where two lists were joined, the first must not be taken for a title.
        var header = sample.FirstOrDefault(row => 2 * row.Known > best.Known && IsHeader(row.Cells, isKnown), best);
        var regular = sample.Count(row => row.Row >= header.Row && row.Count == header.Count);
        return new(openRows, header.Cells, header.Row)
        {
            UnnamedColumns = Math.Min(UnnamedAfter(header, sample), TableLimits.UnnamedColumns),
            KnownHeaders = header.Known,
            RegularRows = header.Cells.Length > 1 ? regular : 0,
        };
    }

    // A separator after the last header marks a column. Without one, an extra cell is more often a sign that a stray
    // separator has pushed a value out of its place. So every row must have it, and it must hold a remark.
    private static int UnnamedAfter(SampleRow header, List<SampleRow> sample)
    {
        var rows = sample.FindAll(row => row.Row > header.Row);
        var extras = rows.Select(row => row.Cells.ElementAtOrDefault(header.Count)).OfType<string>().ToList();
        var hasRemarks =
            rows.Count > 1
            && header.Count > 1
            && rows.TrueForAll(row => row.Count == header.Count + 1)
            && extras.Count > 0
            && extras.TrueForAll(cell => char.IsLetter(cell[0]) && Words.Boolean(cell) is null);
        return header.Count - header.Cells.Length + (hasRemarks ? 1 : 0);
    }

    private static List<SampleRow> ReadSample(Func<RowSource> openRows, Func<string, bool> isKnown)
    {
        var sample = new List<SampleRow>();
        using var rows = openRows();
        try
        {
            while (sample.Count < TableLimits.HeaderSearchRows && rows.Read())
            {
                var cells = rows.ToArray();
                sample.Add(new(rows.Row, rows.Count, cells.Distinct().Count(isKnown), cells));
            }
        }
        catch (BadInputException) when (sample.Count > 0)
        {
            // The separator may be wrong. If it is right, the real pass meets the same fault and reports it.
        }

        return sample;
    }

    /// <param name="Count">The number of cells, with any empty ones at the end.</param>
    /// <param name="Known">How many cells name wanted columns.</param>
    private sealed record SampleRow(int Row, int Count, int Known, string[] Cells)
    {
        public int Filled => Cells.Count(cell => cell.Length > 0);
    }
}
