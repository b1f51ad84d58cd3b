using System.Buffers;
using MatchingService.Core;

namespace MatchingService.Tables.Forms;

/// <summary>The rows below a header that are there for the eye: rules, comments, totals and the header again.</summary>
internal sealed class Furniture(Layout layout, Func<string, bool> isKnown, Action<RowProblem>? warn)
{
    private static readonly SearchValues<char> RuleMarks = SearchValues.Create("-=_`+|: ");

    public bool Includes(RowSource row)
    {
        var start = 0;
        while (start < row.Width && !row[start].ContainsAnyExcept(RuleMarks))
        {
            start++;
        }

        // JSON has no such rows, and nearly every row of data is told by a digit in its first cell.
        var first = row[start];
        if (
            layout.HeaderRow == 0
            || (
                first.ContainsAnyInRange('0', '9')
                && !first.StartsWith("# ")
                && !first.SequenceEqual(layout.Headers.ElementAtOrDefault(start))
            )
        )
        {
            return false;
        }

        if (start == row.Width || (first.StartsWith("# ") && row.Width == 1 && layout.Headers.Length > 1))
        {
            return true;
        }

        if (Column.KeyOf(first) is "total" or "totals" or "subtotal" or "grandtotal")
        {
            warn?.Invoke(new(row.Row, null, "The row was taken for a total and passed over."));
            return true;
        }

        return (isKnown(first.ToString()) || first.SequenceEqual(layout.Headers.ElementAtOrDefault(start)))
            && RepeatsHeader(row);
    }

    private bool RepeatsHeader(RowSource row)
    {
        var cells = row.ToArray();
        var isSame = cells.SequenceEqual(layout.Headers, StringComparer.OrdinalIgnoreCase);
        return isSame || !Layout.IsHeader(cells, isKnown)
            ? isSame
            : throw new BadInputException(
                $"Row {row.Row} is a second header, unlike the one in row {layout.HeaderRow}. Put each table in a file of its own."
            );
    }
}
