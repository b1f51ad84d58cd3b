using System.Buffers;
using System.Text;
using System.Text.Unicode;
using MatchingService.Core;

namespace MatchingService.Tables.Forms;

/// <summary>
/// A stream of text whose encoding is known, and which can be read from its start any number of times.
/// </summary>
internal sealed class TextFile(Stream stream, Encoding encoding, int markLength)
{
    private static readonly Encoding[] Marked =
    [
        Encoding.UTF32,
        new UTF32Encoding(true, true),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    public static TextFile Detect(Stream stream, ReadOnlySpan<byte> head, TableOptions options)
    {
        foreach (var marked in Marked)
        {
            if (head.StartsWith(marked.Preamble))
            {
                // Some programs write the UTF-8 mark before text in a legacy code page.
                var actual = marked == Encoding.UTF8 ? Utf8OrLegacy(stream, options) : marked;
                return new(stream, actual, marked.Preamble.Length);
            }
        }

        return new(stream, Utf16WithoutMark(head) ?? Utf8OrLegacy(stream, options), 0);
    }

    public long Length => stream.Length;

    public StreamReader OpenText() =>
        new(Rewound(), encoding, detectEncodingFromByteOrderMarks: false, 1 << 15, leaveOpen: true);

    /// <summary>The text as UTF-8. The result holds nothing that needs disposing.</summary>
    public Stream OpenUtf8() =>
        encoding == Encoding.UTF8
            ? Rewound()
            : Encoding.CreateTranscodingStream(Rewound(), encoding, Encoding.UTF8, leaveOpen: true);

    private Stream Rewound()
    {
        stream.Position = markLength;
        return stream;
    }

    // In UTF-16, digits and separators have a zero high byte. So most zeros are at odd offsets, or most at even ones.
    private static Encoding? Utf16WithoutMark(ReadOnlySpan<byte> head)
    {
        Span<int> zeros = [0, 0];
        for (var at = 0; at < head.Length; at++)
        {
            zeros[at % 2] += head[at] == 0 ? 1 : 0;
        }

        var many = Math.Max(head.Length / 8, 4 * Math.Min(zeros[0], zeros[1]));
        return zeros[1] > many ? Encoding.Unicode
            : zeros[0] > many ? Encoding.BigEndianUnicode
            : null;
    }

    private static Encoding Utf8OrLegacy(Stream stream, TableOptions options)
    {
        var named = options.Encoding is { } name ? Named(name) : null;
        var (valid, invalid, firstInvalid) = CountUtf8(stream);
        if (invalid == 0)
        {
            return Encoding.UTF8;
        }

        if (named is not null && named.CodePage != Encoding.UTF8.CodePage)
        {
            return named;
        }

        if (named is not null || valid >= invalid)
        {
            throw new BadInputException(
                $"The file is partly UTF-8, but byte {firstInvalid + 1} is not. "
                    + "Save it again as UTF-8, or name its code page with 'encoding'."
            );
        }

        if (!LooksWestern(stream))
        {
            throw new BadInputException(
                "The file is neither UTF-8 nor Windows-1252. "
                    + "Save it as UTF-8, or name its code page with 'encoding', such as windows-1251 or gbk."
            );
        }

        options.OnWarning?.Invoke(
            new(
                null,
                null,
                "The file is not UTF-8 and was read as Windows-1252. "
                    + "If letters look wrong, name its code page with 'encoding'."
            )
        );
        return Named("windows-1252");
    }

    // Western text has single accented letters. Other scripts have runs of high bytes, or bytes that are rare in
    // Windows-1252.
    private static bool LooksWestern(Stream stream)
    {
        var block = new byte[1 << 15];
        var high = 0L;
        var foreign = 0L;
        var run = 0;
        stream.Position = 0;
        for (int length; (length = stream.Read(block)) > 0; )
        {
            foreach (var next in block.AsSpan(0, length))
            {
                run = next < 0x80 || next == 0xA0 ? 0 : run + 1;
                high += next >= 0x80 ? 1 : 0;
                foreign +=
                    run == 3 ? 3
                    : run > 3 || next is 0x81 or 0x83 or 0x8D or 0x8F or 0x90 or 0x9D ? 1
                    : 0;
            }
        }

        // A large Western file may still have a few garbled cells.
        return 2 * foreign <= high || foreign < stream.Length / 1000;
    }

    private static Encoding Named(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? name.ToLowerInvariant() switch
        {
            "utf-8" or "utf8" or "utf-16" => Encoding.UTF8,
            "iso-8859-1" or "latin1" => Encoding.Latin1,
            _ => throw new BadInputException(
                $"{RowProblem.Quote(name)} is not a known encoding. Use a name such as windows-1251 or shift_jis."
            ),
        };

    /// <summary>How many characters beyond ASCII are well-formed UTF-8, and how many bytes are not.</summary>
    private static Utf8Counts CountUtf8(Stream stream)
    {
        var bytes = new byte[1 << 15];
        var chars = new char[1 << 15];
        var valid = 0L;
        var invalid = 0L;
        var firstInvalid = 0L;
        for (long offset = 0; offset < stream.Length; )
        {
            stream.Position = offset;
            var block = bytes.AsSpan(0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
            var isLast = block.Length < bytes.Length;
            for (var status = OperationStatus.InvalidData; status == OperationStatus.InvalidData; )
            {
                status = Utf8.ToUtf16(
                    block,
                    chars,
                    out var read,
                    out var written,
                    replaceInvalidSequences: false,
                    isLast
                );
                for (var at = 0; read != written && at < read; at++)
                {
                    valid += block[at] >= 0xC0 ? 1 : 0;
                }

                if (status == OperationStatus.InvalidData)
                {
                    firstInvalid = invalid == 0 ? offset + read : firstInvalid;
                    invalid++;
                    read++;
                }

                block = block[read..];
                offset += read;
            }
        }

        return new(valid, invalid, firstInvalid);
    }

    private readonly record struct Utf8Counts(long Valid, long Invalid, long FirstInvalid);
}
