using MatchingService.Tables.Forms;
using MatchingService.Tables.Values;

namespace MatchingService.Tables.Reading;

/// <summary>What the unambiguous cells of a file show about how its ambiguous ones are meant.</summary>
internal sealed class Conventions
{
    private readonly Evidence[] columns;

    /// <summary>Reads every row below the header.</summary>
    /// <param name="only">The one column that matters, which spares parsing the others.</param>
    public Conventions(Layout layout, int? only = null)
    {
        columns = new Evidence[layout.Headers.Length + layout.UnnamedColumns];
        using var rows = layout.OpenRows();
        while (rows.Read())
        {
            for (var column = 0; column < columns.Length && rows.Row > layout.HeaderRow; column++)
            {
                if ((only ?? column) == column && rows.KindOf(column) == CellKind.Text)
                {
                    columns[column] |= EvidenceIn(rows[column]);
                }
            }
        }
    }

    [Flags]
    private enum Evidence
    {
        None = 0,
        Point = 1,
        Comma = 2,
        DayFirst = 4,
        MonthFirst = 8,
    }

    /// <summary>The column's own mark, or else the file's. Null where both are used, and <paramref name="usual"/> where neither is.</summary>
    public DecimalMark? MarkOf(int column, DecimalMark? usual)
    {
        const Evidence Marks = Evidence.Point | Evidence.Comma;
        var own = columns[column] & Marks;
        return (own != Evidence.None ? own : columns.Aggregate((all, one) => all | one) & Marks) switch
        {
            Evidence.Point => DecimalMark.Point,
            Evidence.Comma => DecimalMark.Comma,
            Evidence.None => usual,
            _ => null,
        };
    }

    /// <summary>Whether some date of the column can only be day first, and whether some can only be month first.</summary>
    public (bool DayFirst, bool MonthFirst) OrdersOf(int column) =>
        (columns[column].HasFlag(Evidence.DayFirst), columns[column].HasFlag(Evidence.MonthFirst));

    private static Evidence EvidenceIn(ReadOnlySpan<char> cell)
    {
        if (DateText.DependsOnOrder(cell))
        {
            return Only(
                Evidence.DayFirst,
                DateText.Parse(cell, DateOrder.Dmy),
                Evidence.MonthFirst,
                DateText.Parse(cell, DateOrder.Mdy)
            );
        }

        return cell.ContainsAny('.', ',')
            ? Only(
                Evidence.Point,
                NumberText.Parse(cell, DecimalMark.Point),
                Evidence.Comma,
                NumberText.Parse(cell, DecimalMark.Comma)
            )
            : Evidence.None;
    }

    private static Evidence Only<T>(Evidence one, T? readOneWay, Evidence other, T? readTheOtherWay)
        where T : struct =>
        readOneWay.HasValue == readTheOtherWay.HasValue ? Evidence.None
        : readOneWay.HasValue ? one
        : other;
}
