using System.Text.RegularExpressions;

namespace MatchingService.Tables.Values;

/// <summary>The last day of something that must not end early, such as a deferral.</summary>
/// <param name="Time">Null where there is nothing to end. It is <see cref="Never"/> where there is no end.</param>
/// <param name="Doubt">What was assumed, as the rest of a sentence that starts with the cell.</param>
internal readonly record struct EndDate(WrittenTime? Time, string? Doubt = null)
{
    public static readonly WrittenTime Never = new(DateTime.MaxValue.Date, null);

    public static EndDate Unreadable => new(Never, "is not a date, so the bar holds for good.");
}

/// <summary>What registers write in place of the last day of a bar.</summary>
internal static partial class EndDateText
{
    /// <summary>Whether the text says that the bar never ends, in words or by a year such as 9999.</summary>
    public static bool IsEndless(ReadOnlySpan<char> text) => Endless().IsMatch(text);

    /// <summary>Whether the text says that there is no bar, in words or by a database's stand-in for no date.</summary>
    public static bool IsNone(ReadOnlySpan<char> text) => None().IsMatch(text);

    [GeneratedRegex(
        """
            ^( (permanent(ly)? | indefinite(ly)?)(\ deferr(al|ed))? | for\ ?(ever|good|life) | life(time|long)?
             | infinity
             | (2[2-9]|[3-9][0-9])[0-9]{2} ([-/.][0-9]{1,2}[-/.][0-9]{1,2} | 1231)
             | [0-9a-z]{1,9} [-/.\ ] [0-9a-z]{1,9} [-/.,\ ]+ (2[2-9]|[3-9][0-9])[0-9]{2} )
            ([T\ ][0-9]{1,2}:.*)?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
    )]
    private static partial Regex Endless();

    [GeneratedRegex(
        """
            ^( no?t?\ (deferr(al|ed)|paused|applicable) | eligible(\ now)? | now | today | immediately | any\ ?time
             | -infinity
             | [-0/.]+ | (0001|1753)-01-01 | 0?1[/.]0?1[/.](0001|1753)
             | 1899-12-3[01] | (3[01][/.]12|12/3[01])[/.]1899
             | (0?0[-/.](0?1|jan)|0?1/0?0)[-/.](19)?00 )
            ([T\ ][0-9]{1,2}:.*)?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
    )]
    private static partial Regex None();
}
