using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using MatchingService.Core;

namespace MatchingService.Tables.Forms;

/// <summary>
/// Rows of delimited text, quoted as RFC 4180 says, with any line ends. A space as the separator means any run of
/// blanks. A quote inside an unquoted cell is plain text. An unclosed quote is an error, since it would hide rows.
/// </summary>
internal sealed partial class DelimitedRows : RowSource
{
    private readonly CsvParser parser;
    private string? misquoted;
    private int readForRow;

    public DelimitedRows(TextReader reader, char separator) =>
        parser = new(
            new MeteredReader(reader, this),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = separator.ToString(),
                IgnoreBlankLines = false,
                TrimOptions = TrimOptions.Trim,
                WhiteSpaceChars = [.. " \t".Except([separator])],
                BufferSize = 1 << 15,
                BadDataFound = cell => misquoted = cell.Field.Trim(),
            }
        );

    public override void Dispose() => parser.Dispose();

    protected override bool Fill()
    {
        Row++;
        readForRow = 0;
        if (!parser.Read())
        {
            return false;
        }

        for (var column = 0; column < parser.Count; column++)
        {
            misquoted = null;
            var cell = parser[column];
            if (misquoted is ['"', .. var rest] && (!rest.Contains('"') || rest.AsSpan().ContainsAny('\r', '\n')))
            {
                throw new BadInputException(
                    $"Row {Row} opens a quote that is not closed at the end of its cell. "
                        + "Close it, or write a quote inside a cell twice."
                );
            }

            Set(column, misquoted ?? cell);
        }

        if (parser.Delimiter == " ")
        {
            SplitAtBlanks(parser.RawRecord);
        }

        return true;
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

    /// <summary>Stops an endless row, which the parser would hold in memory whole.</summary>
    private sealed class MeteredReader(TextReader text, DelimitedRows rows) : TextReader
    {
        public override int Read(char[] buffer, int index, int count)
        {
            if (rows.readForRow > TableLimits.RowLength)
            {
                throw new BadInputException(
                    $"Row {rows.Row} is longer than {TableLimits.RowLength} characters, which is the limit. "
                        + "Perhaps it opens a quote that is never closed."
                );
            }

            var length = text.ReadBlock(buffer, index, count);
            rows.readForRow += length;
            return length;
        }
    }
}
