using System.Globalization;

namespace MatchingService.Tables.Values;

/// <summary>
/// Numbers as people write them: with either decimal mark, grouped or full-width digits, a Unicode minus or a per cent
/// sign.
/// </summary>
internal static class NumberText
{
    private const int LongestSpelling = 64;
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>The value with the given decimal mark, or null where the text is then no finite number.</summary>
    public static double? Parse(ReadOnlySpan<char> text, DecimalMark mark)
    {
        if (mark == DecimalMark.Point && ParsePlain(text) is { } plain)
        {
            return plain;
        }

        if (text.EndsWith('%'))
        {
            // In decimal, so that 7.1% is the same double as 0.071.
            return text.Count('%') == 1 && Parse(text[..^1].TrimEnd(), mark) is { } share and > -1e15 and < 1e15
                ? (double)((decimal)share / 100)
                : null;
        }

        if (text.IsEmpty || text.Length > LongestSpelling)
        {
            return null;
        }

        Span<char> clean = stackalloc char[LongestSpelling];
        var point = mark == DecimalMark.Point ? '.' : ',';
        var length = 0;
        var inWholePart = true;
        for (var at = 0; at < text.Length; at++)
        {
            var c = text[at] is >= '！' and <= '～' ? (char)(text[at] - '！' + '!') : text[at];
            if (c != point && IsGroupMark(c))
            {
                if (!inWholePart || !StartsGroup(clean[..length], text[at..]))
                {
                    return null;
                }

                continue;
            }

            inWholePart &= c != point;
            clean[length++] =
                c == point ? '.'
                : c is '\u2212' or '\u2013' ? '-'
                : char.IsDigit(c) ? (char)('0' + char.GetNumericValue(c))
                : c;
        }

        return ParsePlain(clean[..length]);
    }

    /// <summary>Whether the two decimal marks read the text differently, as with 1.234 or 1,234.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> text) =>
        text.Length >= 5
        && text[^4] is '.' or ','
        && Parse(text, DecimalMark.Point) is { } one
        && Parse(text, DecimalMark.Comma) is { } other
        && one != other;

    private static double? ParsePlain(ReadOnlySpan<char> text) =>
        double.TryParse(text, Plain, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    private static bool IsGroupMark(char c) =>
        c is '.' or ',' or ' ' or '\'' or '\u2019' or '\u00A0' or '\u2009' or '\u202F';

    // Groups have three digits, or two before the last one as in India's 1,23,456.
    private static bool StartsGroup(ReadOnlySpan<char> before, ReadOnlySpan<char> rest)
    {
        var digits = rest[1..].IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : rest.Length - 1;
        var isLast = digits + 1 == rest.Length || rest[digits + 1] != rest[0];
        return before.TrimStart("+-") is [>= '1' and <= '9', ..]
            && (digits == 3 || (digits == 2 && !isLast && rest[0] == ','));
    }
}
