using System.Globalization;
using ExcelDataReader;
using MatchingService.Core;

namespace MatchingService.Tables.Forms;

/// <summary>The rows of one sheet of a workbook.</summary>
internal sealed class SheetRows(IExcelDataReader reader, bool ownsReader) : RowSource
{
    private const int RowsInASheet = 1 << 20,
        ColumnsInASheet = 1 << 14;

    public override void Dispose()
    {
        if (ownsReader)
        {
            reader.Dispose();
        }
    }

    protected override bool Fill() => Workbook.Guarded(FillFromSheet);

    private bool FillFromSheet()
    {
        if (reader.RowCount > RowsInASheet || reader.FieldCount > ColumnsInASheet)
        {
            throw new BadInputException("The sheet has cells beyond the last row or column that xlsx allows.");
        }

        if (!reader.Read())
        {
            return false;
        }

        Row++;
        for (var column = 0; column < reader.FieldCount; column++)
        {
            var value = reader.GetValue(column);
            Set(column, Spell(value, column), value is double or int ? CellKind.Number : CellKind.Text);
        }

        return true;
    }

    private string? Spell(object? value, int column) =>
        value switch
        {
            null => reader.GetCellError(column) switch
            {
                null => null,
                CellError.NA => "#N/A",
                _ => "#VALUE!",
            },
            DateTime time => time.ToString(
                time.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF",
                CultureInfo.InvariantCulture
            ),

            // An id such as 00123 is often a number under the format 00000.
            double number
                when double.IsInteger(number)
                    && reader.GetNumberFormatString(column) is { Length: > 1 } format
                    && !format.AsSpan().ContainsAnyExcept('0') => number.ToString(format, CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
