using System.Text;
using MatchingService.Core;
using UtfUnknown;

namespace MatchingService.Tables.Forms;

/// <summary>
/// A stream of text that is valid in its encoding, and which can be read from its start any number of times.
/// </summary>
internal sealed class TextFile
{
    private const string Advice =
        "Save it as UTF-8, or name its encoding with 'encoding', such as windows-1251 or gbk.";

    // The candidates that we take from the detector, best first. Its own ranking goes by the letters of prose, and in a
    // table with few accents it puts code pages such as ibm852 above valid UTF-8.
    private static readonly string[] Accepted = ["utf-8", "ascii", "windows-1252"];

    private readonly Stream stream;
    private readonly Encoding encoding;
    private readonly int markLength;

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public TextFile(Stream stream, ReadOnlySpan<byte> head, TableOptions options)
    {
        this.stream = stream;
        var named = options.Encoding is { } name ? Named(name) : null;
        encoding = Marked() ?? named ?? Named(head.IsEmpty ? "utf-8" : Detect());
        markLength = head.StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0;
        RequireValid();
        if (options.Encoding is null && encoding.CodePage == 1252)
        {
            const string guess =
                "The file is not UTF-8 and was read as Windows-1252. "
                + "If letters look wrong, name its code page with 'encoding'.";
            options.OnWarning?.Invoke(new(null, null, guess));
        }
    }

    public string EncodingName => encoding.WebName;

    public long Length => stream.Length;

    public StreamReader OpenText() =>
        new(Rewound(), encoding, detectEncodingFromByteOrderMarks: false, 1 << 15, leaveOpen: true);

    /// <summary>The text as UTF-8. The result holds nothing that needs disposing.</summary>
    public Stream OpenUtf8() =>
        encoding is UTF8Encoding or ASCIIEncoding
            ? Rewound()
            : Encoding.CreateTranscodingStream(Rewound(), encoding, Encoding.UTF8, leaveOpen: true);

    private static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            throw new BadInputException(
                $"{RowProblem.Quote(name)} is not a known encoding. Use a name such as windows-1251 or shift_jis."
            );
        }
    }

    /// <summary>The encoding that a byte-order mark states. Read in any other, the file would be garbled.</summary>
    private Encoding? Marked()
    {
        using var reader = new StreamReader(Rewound(), Encoding.Latin1, leaveOpen: true);
        reader.Peek();
        return reader.CurrentEncoding.Equals(Encoding.Latin1) ? null : Named(reader.CurrentEncoding.WebName);
    }

    private string Detect()
    {
        var candidates = CharsetDetector.DetectFromStream(Rewound()).Details ?? [];
        return Accepted.Intersect(candidates.Select(candidate => candidate.EncodingName)).FirstOrDefault()
            ?? throw new BadInputException($"The file does not look like text in Unicode or Windows-1252. {Advice}");
    }

    private void RequireValid()
    {
        var decoder = encoding.GetDecoder();
        var bytes = new byte[1 << 15];
        var chars = new char[encoding.GetMaxCharCount(bytes.Length)];
        for (long offset = Rewound().Position; offset < Length; offset = stream.Position)
        {
            try
            {
                decoder.GetChars(bytes.AsSpan(0, stream.Read(bytes)), chars, flush: stream.Position == Length);
            }
            catch (DecoderFallbackException fault)
            {
                throw new BadInputException(
                    $"Byte {offset + fault.Index + 1} of the file is not valid {EncodingName}. {Advice}"
                );
            }
        }
    }

    private Stream Rewound()
    {
        stream.Position = markLength;
        return stream;
    }
}
