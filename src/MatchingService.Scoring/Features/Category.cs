using MatchingService.Core.Policies;
using MatchingService.Tables;
using MatchingService.Tables.Values;

namespace MatchingService.Scoring.Features;

/// <summary>
/// The number that a model gets for a text. It depends on that text alone, and is the same in every process and
/// release, because trained models hold these numbers.
/// </summary>
internal static class Category
{
    /// <summary>A float holds every whole number of up to 24 bits exactly.</summary>
    public const int CodeBits = 24;

    /// <summary>
    /// A file does not say whether its 12 or its "yes" is text. So a category that reads as a number, as yes or no, or
    /// as missing has that value, as it has in a table to train on. Any other has its code.
    /// </summary>
    public static float ValueOf(string? text)
    {
        var word = text.AsSpan().Trim();
        if (Words.IsMissingValue(word))
        {
            return float.NaN;
        }

        if (Words.Boolean(word) is { } yes)
        {
            return yes ? 1 : 0;
        }

        return NumberOf(word) ?? CodeOf(text);
    }

    /// <summary>Whether <see cref="ValueOf"/> gives the text a code.</summary>
    public static bool IsWord(ReadOnlySpan<char> text) =>
        !Words.IsMissingValue(text) && Words.Boolean(text) is null && NumberOf(text) is null;

    /// <summary>A hash that takes no account of case and padding.</summary>
    public static float CodeOf(string? text)
    {
        var word = text.AsSpan().Trim();
        var upper = word.Length <= 256 ? stackalloc char[word.Length] : new char[word.Length];
        word.ToUpperInvariant(upper);
        return word.IsEmpty ? float.NaN : Draws.Hash(upper) >> (64 - CodeBits);
    }

    private static float? NumberOf(ReadOnlySpan<char> text) =>
        (float?)(NumberText.Parse(text, DecimalMark.Point) ?? NumberText.Parse(text, DecimalMark.Comma));
}
