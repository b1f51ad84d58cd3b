using System.Buffers;
using MatchingService.Core;

namespace MatchingService.Tables.Forms;

/// <summary>
/// Rows of delimited text, quoted as RFC 4180 says, with any line ends. A space as the separator means any run of
/// blanks. A quote inside an unquoted cell is plain text. An unclosed quote is an error, since it would hide rows.
/// </summary>
internal sealed class DelimitedRows(TextReader reader, char separator) : RowSource
{
    private readonly SearchValues<char> cellEnds = SearchValues.Create(
        separator == ' ' ? " \t\r\n" : $"{separator}\r\n"
    );
    private readonly string blanks = separator == '\t' ? " " : " \t";
    private char[] buffer = new char[1 << 15];
    private int start,
        end;
    private bool exhausted,
        quoteIsOpen;

    public override void Dispose() => reader.Dispose();

    protected override bool Fill()
    {
        Row++;
        while (start < end || !exhausted)
        {
            if (Split(buffer.AsSpan(start, end - start)) is > 0 and var length)
            {
                start += length;
                return true;
            }

            Refill();
        }

        return false;
    }

    /// <summary>Sets the cells of the first row and returns its length, or 0 where more text is needed.</summary>
    private int Split(ReadOnlySpan<char> text)
    {
        Clear();
        quoteIsOpen = false;
        for (int at = 0, column = 0; ; at++, column++)
        {
            while (at < text.Length && text[at] <= ' ' && blanks.Contains(text[at]))
            {
                at++;
            }

            var rest = text[at..];
            var quoted = rest.StartsWith('"') ? QuotedLength(rest) : 0;
            var length = quoted < 0 ? -1 : rest[quoted..].IndexOfAny(cellEnds);
            if (length < 0 && !exhausted)
            {
                return 0;
            }

            var cell = length < 0 ? rest : rest[..(quoted + length)];
            Set(column, quoted == 0 ? cell : Unquote(cell, quoted));
            at += cell.Length;
            if (at == text.Length)
            {
                return at;
            }

            if (text[at] is '\r' or '\n')
            {
                return EndOfLine(text, at);
            }
        }
    }

    // CR CR LF, which a Windows program writes when it translates line ends twice, is one line end.
    private int EndOfLine(ReadOnlySpan<char> text, int at) =>
        text[at..] switch
        {
            ['\r'] or ['\r', '\r'] when !exhausted => 0,
            ['\r', '\n', ..] => at + 2,
            ['\r', '\r', '\n', ..] => at + 3,
            _ => at + 1,
        };

    /// <summary>The length up to and with the closing quote, or -1 where the text holds none.</summary>
    private int QuotedLength(ReadOnlySpan<char> text)
    {
        for (var at = 1; text[at..].IndexOf('"') is >= 0 and var next; at++)
        {
            at += next + 1;
            if (at == text.Length || text[at] != '"')
            {
                return at;
            }
        }

        quoteIsOpen = true;
        return -1;
    }

    private ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell, int quoted)
    {
        if (quoted > 0 && cell[quoted..].IsWhiteSpace())
        {
            var inside = cell[1..(quoted - 1)];
            return inside.Contains('"') ? inside.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inside;
        }

        return quoted < 0 || cell.ContainsAny('\r', '\n') ? throw OpenQuote() : cell;
    }

    private BadInputException OpenQuote() =>
        new(
            $"Row {Row} opens a quote that is not closed at the end of its cell. "
                + "Close it, or write a quote inside a cell twice."
        );

    private void Refill()
    {
        buffer.AsSpan(start, end - start).CopyTo(buffer);
        end -= start;
        start = 0;
        if (end == buffer.Length)
        {
            if (end >= TableLimits.RowLength)
            {
                throw quoteIsOpen ? OpenQuote() : TooLong();
            }

            Array.Resize(ref buffer, 2 * end);
        }

        end += reader.ReadBlock(buffer.AsSpan(end));
        exhausted = end < buffer.Length;
    }
}
