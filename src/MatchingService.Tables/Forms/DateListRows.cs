using MatchingService.Tables.Values;

namespace MatchingService.Tables.Forms;

/// <summary>
/// One row for each date of a cell that lists several. Each repeats the other cells and the row's number.
/// </summary>
internal sealed class DateListRows(RowSource rows, int column) : RowSource
{
    private Queue<string> dates = [];

    public override CellKind KindPastTheEnd => rows.KindPastTheEnd;

    public override void Dispose() => rows.Dispose();

    protected override bool Fill()
    {
        if (dates.Count == 0)
        {
            if (!rows.Read())
            {
                return false;
            }

            if (DateList.Split(rows[column]) is { } listed)
            {
                dates = new(listed);
            }
        }

        CopyFrom(rows);
        if (dates.TryDequeue(out var date))
        {
            Set(column, date);
        }

        return true;
    }
}
