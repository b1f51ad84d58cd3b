using System.Text.RegularExpressions;

namespace MatchingService.Tables.Values;

/// <summary>The ways in which laboratories write that an antigen is absent or present.</summary>
internal static partial class AntigenText
{
    public const string Negative = "neg";
    public const string Positive = "pos";

    private static readonly string[] Negatives = "neg negative - − – -ve (-) absent nonreactive non-reactive".Split(
        ' '
    );
    private static readonly string[] Positives = "pos positive + +ve (+) 1+ 2+ 3+ 4+ present reactive".Split(' ');

    /// <summary>The result that a word or a sign gives; null for any other text.</summary>
    /// <param name="orYesNo">Whether yes, no, 1 and 0 are results too.</param>
    public static string? ResultOf(string text, bool orYesNo = true)
    {
        var word = text.Trim().TrimEnd('.');
        return Negatives.Contains(word, StringComparer.OrdinalIgnoreCase) ? Negative
            : Positives.Contains(word, StringComparer.OrdinalIgnoreCase) ? Positive
            : orYesNo && Words.Boolean(word) is { } yes ? (yes ? Positive : Negative)
            : null;
    }

    /// <summary>The result of each antigen that a text names, as "K-", "Fy(a-b+)", "C+ c- E neg" and "CcDee" do.</summary>
    public static IEnumerable<(string Category, string Result)> ResultsIn(string text)
    {
        if (Alleles().Match(text) is { Success: true } alleles)
        {
            return alleles
                .Groups["pair"]
                .Captures.SelectMany(pair =>
                    new[] { pair.Value[..1].ToUpperInvariant(), pair.Value[..1].ToLowerInvariant() }.Select(letter =>
                        (
                            AntigenNames.CategoryOf(letter)!,
                            pair.Value.Contains(letter, StringComparison.Ordinal) ? Positive : Negative
                        )
                    )
                );
        }

        return from match in Signed().Matches(text)
            from named in match.Groups["name"].Captures.Zip(match.Groups["sign"].Captures)
            let category = AntigenNames.CategoryOf(match.Groups["system"].Value + named.First.Value)
            where category is not null
            select (category, ResultOf(named.Second.Value)!);
    }

    /// <summary>The common spellings of a category's result, but for case.</summary>
    public static string[] WordsFor(string result) =>
        result == Negative ? [.. Negatives, "0", "no", "n", "false"] : [.. Positives, "1", "yes", "y", "true"];

    [GeneratedRegex(@"^\s*(?:(?<pair>[Kk]{2})|(?<pair>[Cc]{2})[Dd.]{0,2}(?<pair>[Ee]{2}))\s*$")]
    private static partial Regex Alleles();

    // The hyphen of "K-positive" is no sign, and "K+/-" gives no result.
    [GeneratedRegex(
        """
            (?<system>Fy|Jk|Kp|Le|Lu)\ ?\((?:[ ,]*(?<name>[ab])(?<sign>[-+−–]))+\)
            | (?<![\p{L}\p{N}]) (?<name>\p{L}+) (?: [- ](?<sign>(?i:neg|pos))(?i:ative|itive)?\b | \ ?(?<sign>[-+−–])(?!/[-+]|\p{Ll}{3}) )
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Signed();
}
