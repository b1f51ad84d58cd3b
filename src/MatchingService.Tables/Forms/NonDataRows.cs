using System.Buffers;
using MatchingService.Core;

namespace MatchingService.Tables.Forms;

/// <summary>Rows below the header that hold no data: ruled lines, comments, totals and repeated headers.</summary>
internal sealed class NonDataRows(Layout layout, Func<string, bool> isKnown, Action<RowProblem>? warn)
{
    private static readonly SearchValues<char> RuleMarks = SearchValues.Create("-=_`+|: ");

    public bool Includes(RowSource row)
    {
        // JSON records have no header row and none of these rows. A row that could not be read must be reported.
        if (layout.HeaderRow == 0 || row is { Width: 0, Fault: not null })
        {
            return false;
        }

        var start = 0;
        while (start < row.Width && !row[start].ContainsAnyExcept(RuleMarks))
        {
            start++;
        }

        var first = row[start];
        var isComment = first.StartsWith("# ");
        var equalsHeader = first.SequenceEqual(layout.Headers.ElementAtOrDefault(start));

        // The fast path: nearly every row of data has a digit in its first cell.
        if (first.ContainsAnyInRange('0', '9') && !isComment && !equalsHeader)
        {
            return false;
        }

        var isRuledLine = start == row.Width;
        if (isRuledLine || (isComment && row.Width == 1 && layout.Headers.Length > 1))
        {
            return true;
        }

        if (Column.KeyOf(first) is "total" or "totals" or "subtotal" or "grandtotal")
        {
            warn?.Invoke(new(row.Row, null, "The row was taken for a total and passed over."));
            return true;
        }

        return (equalsHeader || isKnown(first.ToString())) && RepeatsHeader(row);
    }

    private bool RepeatsHeader(RowSource row)
    {
        var cells = row.ToArray();
        if (cells.SequenceEqual(layout.Headers, StringComparer.OrdinalIgnoreCase))
        {
            return true;
        }

        if (Layout.IsHeader(cells, isKnown))
        {
            throw new BadInputException(
                $"Row {row.Row} is a second header, unlike the one in row {layout.HeaderRow}. "
                    + "Put each table in a file of its own."
            );
        }

        return false;
    }
}
