using System.Runtime.ExceptionServices;
using System.Text.RegularExpressions;
using MatchingService.Core;

namespace MatchingService.Tables.Forms;

/// <summary>The forms of which much is held in memory.</summary>
internal enum HeldForm
{
    Calendar,
    Workbook,
}

/// <summary>Tells a file's form from its bytes, since names and content types are often wrong.</summary>
internal static partial class FileForm
{
    private const string Accepted = "Use CSV, TSV, xlsx, JSON, JSON Lines or GeoJSON.";

    /// <summary>Looks only at the file's start, and decodes nothing.</summary>
    public static HeldForm? Guess(Stream stream)
    {
        var head = HeadOf(stream);

        // Without its zeros, this word is the same in every encoding.
        byte[] letters =
        [
            .. head.Where(one => one != 0).Select(one => (byte)char.ToUpperInvariant((char)(one & 0x7F))),
        ];
        return head is [0x50, 0x4B, 3, 4, ..] ? HeldForm.Workbook
            : letters.AsSpan().IndexOf("BEGIN:VCALENDAR"u8) >= 0 ? HeldForm.Calendar
            : null;
    }

    public static Layout Detect(
        Stream stream,
        IReadOnlyList<Column> wanted,
        Func<string, bool> isKnown,
        TableOptions options
    )
    {
        var head = HeadOf(stream);
        return head switch
        {
            [0x50, 0x4B, 3, 4, ..] => Workbook.Find(stream, isKnown, options),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => throw new BadInputException(
                "The file is an old .xls workbook or has a password. Save it as a plain xlsx or as CSV."
            ),
            [0x1F, 0x8B, ..] => throw new BadInputException("The file is compressed with gzip. Unpack it first."),
            [0x25, 0x50, 0x44, 0x46, ..] => throw new BadInputException($"The file is a PDF. {Accepted}"),
            _ => InText(new(stream, head, options)),
        };

        Layout InText(TextFile file) =>
            FindInText(file, wanted, isKnown, options) with
            {
                Encoding = file.EncodingName,
            };
    }

    private static byte[] HeadOf(Stream stream)
    {
        stream.Position = 0;
        var head = new byte[4096];
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    private static Layout FindInText(
        TextFile file,
        IReadOnlyList<Column> wanted,
        Func<string, bool> isKnown,
        TableOptions options
    )
    {
        var start = new char[4096];
        using (var reader = file.OpenText())
        {
            Array.Resize(ref start, reader.ReadBlock(start));
        }

        if (JsonStart().IsMatch(start))
        {
            return JsonRows.Find(file, wanted, isKnown, options);
        }

        if (start.AsSpan().TrimStart().StartsWith("BEGIN:VCALENDAR", StringComparison.OrdinalIgnoreCase))
        {
            return
                options.CalendarFrom is { } from
                && (options.CalendarOfHolidays || wanted.Any(column => column.ListNames.Count > 0))
                ? CalendarRows.Find(file, from, options)
                : throw new BadInputException(
                    $"The file is a calendar, which can hold only drives or holidays. {Accepted}"
                );
        }

        var controlCharacters = start.Count(c => c < ' ' && !char.IsWhiteSpace(c));
        if (controlCharacters > 2 + (start.Length / 50))
        {
            throw new BadInputException(
                $"The file is not text. {Accepted} "
                    + "UTF-16 without a byte-order mark needs 'encoding': utf-16 or utf-16be."
            );
        }

        if (FencedJsonStart().IsMatch(start))
        {
            throw new BadInputException("The JSON is inside a Markdown code fence. Remove the lines with ```.");
        }

        if (MarkupStart().IsMatch(start))
        {
            throw new BadInputException($"The file is HTML or XML. {Accepted}");
        }

        var declared = SeparatorLine().Match(new string(start));
        return declared.Success
            ? FindDelimited(file, declared.Groups[1].Value, true, isKnown)
            : FindDelimited(file, ",;\t| ", false, isKnown);
    }

    private static Layout FindDelimited(
        TextFile file,
        string separators,
        bool skipFirstLine,
        Func<string, bool> isKnown
    )
    {
        var readings = new List<Layout>();
        ExceptionDispatchInfo? firstFault = null;
        foreach (var separator in separators)
        {
            try
            {
                var reading = Layout.Find(() => Open(separator), isKnown);
                if (separator != ' ' || !IsProse(reading, readings, isKnown))
                {
                    readings.Add(
                        separator == ' ' ? reading with { NeedsFullRows = true, UnnamedColumns = 0 } : reading
                    );
                }
            }
            catch (BadInputException fault)
            {
                firstFault ??= ExceptionDispatchInfo.Capture(fault);
            }
        }

        var best = readings.MaxBy(reading => (reading.KnownHeaders, reading.RegularRows));
        if (best is null or { KnownHeaders: 0, RegularRows: 0 })
        {
            firstFault?.Throw();
        }

        return best!;

        DelimitedRows Open(char separator)
        {
            var reader = file.OpenText();
            if (skipFirstLine)
            {
                reader.ReadLine();
            }

            return new(reader, separator);
        }
    }

    // Split at blanks, a sentence in some cell can hold more known words, such as "from" and "to", than the header.
    // So can the header of a file with one column, such as "Donor ID".
    private static bool IsProse(Layout atBlanks, List<Layout> others, Func<string, bool> isKnown) =>
        others.Any(other =>
            other.KnownHeaders > 1
            || (other.KnownHeaders == 1 && (other.Headers.Length == 1 || !Layout.IsHeader(atBlanks.Headers, isKnown)))
        );

    [GeneratedRegex(
        """^\s*((//.*|/\*(?s:.*?)\*/)\s*)*(\{|\[\s*([\[\]{"/]|[-\d.]+\s*[,\]]|null|$))""",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"^\s*<(\?xml|!doctype|html|table)", RegexOptions.IgnoreCase)]
    private static partial Regex MarkupStart();

    [GeneratedRegex("""^"?sep=([^"\r\n])"?[,;\t ]*[\r\n]""", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorLine();

    [GeneratedRegex(@"^\s*```\w*\s*[\[{]")]
    private static partial Regex FencedJsonStart();
}
