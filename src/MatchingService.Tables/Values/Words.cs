using System.Collections.Frozen;

namespace MatchingService.Tables.Values;

/// <summary>The words that files use for yes, for no and for nothing.</summary>
internal static class Words
{
    // Spreadsheets write TRUE and FALSE in their own language.
    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Yes = Set(
            "yes y true t 1 1.0 1,0 1.00 on ✓ ✔ ja wahr oui vrai si sí sim verdadero verdadeiro vero waar evet ya"
        ),
        No = Set("no n false f 0 0.0 0,0 0.00 off ✗ ✘ nein falsch non faux não nao falso nee onwaar hayır tidak"),
        NoText = Set(@"#N/A N/A #NV null \N"),
        NoValue = Set("NA N.A. <NA> NaN NaT none nil unknown - -- – — ? ."),
        Errors = Set("#VALUE! #REF! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #ERROR!");

    public static bool? Boolean(ReadOnlySpan<char> text) =>
        Yes.Contains(text) ? true
        : No.Contains(text) ? false
        : null;

    /// <summary>Stricter than <see cref="IsMissingValue"/>, because NA or None may be someone's id or town.</summary>
    public static bool IsMissingText(ReadOnlySpan<char> text) => text.IsEmpty || NoText.Contains(text);

    public static bool IsMissingValue(ReadOnlySpan<char> text) =>
        text.IsEmpty || (!char.IsAsciiDigit(text[0]) && (NoText.Contains(text) || NoValue.Contains(text)));

    public static bool IsSpreadsheetError(ReadOnlySpan<char> text) => text.StartsWith('#') && Errors.Contains(text);

    private static FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Set(string words) =>
        words.Split(' ').ToFrozenSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
}
