using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using MatchingService.Core;

namespace MatchingService.Tables.Forms;

/// <summary>
/// Rows of delimited text, quoted as RFC 4180 says, with any line ends. A space as the separator means any run of
/// blanks. A quote inside an unquoted cell is plain text. An unclosed quote is an error, since it would hide rows.
/// </summary>
internal sealed partial class DelimitedRows : RowSource
{
    private readonly CsvReader csv;
    private readonly char separator;
    private char[] cell = [];
    private bool isMisquoted;

    public DelimitedRows(TextReader reader, char separator)
    {
        this.separator = char.IsAscii(separator)
            ? separator
            : throw new BadInputException($"'{separator}' cannot separate cells. Use a comma, a semicolon or a tab.");
        csv = CsvReader.Create(
            reader,
            new CsvReaderOptions
            {
                Separator = separator,
                HasHeader = false,
                SkipEmptyLines = false,
                TrimWhitespace = true,
                MaxRecordSize = TableLimits.RowLength,
                OnMalformedRecord = _ => isMisquoted = true,
            }
        );
    }

    public override void Dispose() => csv.Dispose();

    protected override bool Fill()
    {
        Row++;
        if (!ReadRecord())
        {
            return false;
        }

        if (cell.Length < csv.RawRecord.Length)
        {
            cell = new char[2 * csv.RawRecord.Length];
        }

        for (var column = 0; column < csv.FieldCount; column++)
        {
            Set(
                column,
                isMisquoted && Misquoted(column) is { } text ? text : cell.AsSpan(0, csv.GetChars(column, cell))
            );
        }

        if (separator == ' ')
        {
            SplitAtBlanks(Encoding.UTF8.GetString(csv.RawRecord));
        }

        return true;
    }

    private bool ReadRecord()
    {
        isMisquoted = false;
        try
        {
            return csv.Read();
        }
        catch (CsvFormatException)
        {
            throw new BadInputException(
                $"Row {Row} is longer than {TableLimits.RowLength} bytes, which is the limit. "
                    + "Perhaps it opens a quote that is never closed."
            );
        }
    }

    /// <summary>The cell as written, where it starts with a quote that does not end it.</summary>
    private string? Misquoted(int column)
    {
        var written = Encoding.UTF8.GetString(csv.GetRawSpan(column)).Trim();
        if (
            written is not ['"', .. var rest]
            || Word().Match(written) is { Groups: [_, { Success: true }] } quoted && quoted.Length == written.Length
        )
        {
            return null;
        }

        return rest.Contains('"') && !rest.AsSpan().ContainsAny('\r', '\n')
            ? written
            : throw new BadInputException(
                $"Row {Row} opens a quote that is not closed at the end of its cell. "
                    + "Close it, or write a quote inside a cell twice."
            );
    }

    // The parser finds the row's end, but has no separator of varying length.
    private void SplitAtBlanks(string row)
    {
        Clear();
        foreach (Match word in Word().Matches(row))
        {
            Set(Count, word.Groups[1].Success ? word.Groups[1].Value.Replace("\"\"", "\"") : word.Value);
        }
    }

    [GeneratedRegex(
        """
            "((?>[^"]+|"")*)"(?![^ \t\r\n])|[^ \t\r\n]+
            """
    )]
    private static partial Regex Word();
}
