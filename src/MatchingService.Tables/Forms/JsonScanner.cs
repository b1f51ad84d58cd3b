using System.Text.Json;
using MatchingService.Core;

namespace MatchingService.Tables.Forms;

/// <summary>Walks JSON of any length, by token or by whole value, through a buffer of bounded size.</summary>
internal sealed class JsonScanner(Stream utf8)
{
    public static readonly JsonReaderOptions Options = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = TableLimits.JsonDepth,
    };

    private byte[] buffer = new byte[1 << 16];
    private JsonReaderState state = new(Options);
    private int start,
        end,
        valueStart,
        counted;
    private bool exhausted;

    public JsonTokenType Token { get; private set; }

    public int Depth { get; private set; }

    /// <summary>The line on which the current token or value starts.</summary>
    public int Line { get; private set; } = 1;

    /// <summary>The bytes of the current token, or of the whole value after <see cref="NextValue"/>.</summary>
    public ReadOnlySpan<byte> Value => buffer.AsSpan(valueStart, start - valueStart);

    /// <summary>The last property name that <see cref="NextToken"/> passed.</summary>
    public string Name { get; private set; } = "";

    public bool NextToken() => Next(wholeValue: false);

    public bool NextValue() => Next(wholeValue: true);

    /// <summary>Reads on from the end of the records, and refuses a second top-level value after them.</summary>
    public void RequireEnd()
    {
        while (NextToken())
        {
            if (Depth == 0 && Token != JsonTokenType.EndObject)
            {
                throw new BadInputException(
                    $"More JSON follows the list of records, at line {Line}. Put all the records in one list."
                );
            }
        }
    }

    /// <summary>The text of a string or a name. JSON can spell half a surrogate pair, which is no text.</summary>
    public static string TextOf(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException fault)
        {
            throw new BadInputException("The JSON has a string with an escape that is not valid Unicode.", fault);
        }
    }

    private bool Next(bool wholeValue)
    {
        try
        {
            while (!TryNext(wholeValue))
            {
                if (exhausted)
                {
                    return false;
                }

                Refill();
            }

            return true;
        }
        catch (JsonException fault)
        {
            var cause = fault.Message.Split(" LineNumber:")[0];
            cause += cause.StartsWith("'N' is", StringComparison.Ordinal)
                ? " JSON has no NaN or None: write null."
                : "";
            throw new BadInputException(
                $"The JSON cannot be read at line {fault.LineNumber + 1}: {cause[..Math.Min(cause.Length, 200)]}",
                fault
            );
        }
    }

    private bool TryNext(bool wholeValue)
    {
        var reader = new Utf8JsonReader(buffer.AsSpan(start, end - start), exhausted, state);
        if (!reader.Read())
        {
            return false;
        }

        Token = reader.TokenType;
        Depth = reader.CurrentDepth;
        valueStart = start + (int)reader.TokenStartIndex;
        Name = Token == JsonTokenType.PropertyName ? TextOf(ref reader) : Name;
        if (wholeValue && !reader.TrySkip())
        {
            return false;
        }

        CountLines(valueStart);
        start += (int)reader.BytesConsumed;
        state = reader.CurrentState;
        return true;
    }

    private void CountLines(int upTo)
    {
        Line += buffer.AsSpan(counted, upTo - counted).Count((byte)'\n');
        counted = upTo;
    }

    private void Refill()
    {
        CountLines(start);
        buffer.AsSpan(start, end - start).CopyTo(buffer);
        end -= start;
        start = 0;
        counted = 0;
        if (end >= TableLimits.RowLength)
        {
            throw new BadInputException(
                $"The JSON record at line {Line} is longer than {TableLimits.RowLength} bytes, which is the limit."
            );
        }

        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, 2 * end);
        }

        end += utf8.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        exhausted = end < buffer.Length;
    }
}
