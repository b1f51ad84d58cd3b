using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using MatchingService.Core.Graphs;

namespace MatchingService.Tables;

/// <summary>Blood groups as registers spell them: O+, O+ve, O POS, 0 Rh+, O RhD positive, A(II) Rh+, A1B+ve, Oh+ve, Bombay.</summary>
internal static partial class BloodGroupText
{
    private const int LongestSpelling = 48,
        SpellingsKept = 1000;

    private static readonly string[] Names = ["O-", "O+", "A-", "A+", "B-", "B+", "AB-", "AB+", "Oh-", "Oh+", "Oh"];

    // A file repeats a few spellings a million times.
    private static readonly ConcurrentDictionary<string, BloodGroup> Seen = new(StringComparer.Ordinal);
    private static readonly ConcurrentDictionary<string, BloodGroup>.AlternateLookup<ReadOnlySpan<char>> SeenSpans =
        Seen.GetAlternateLookup<ReadOnlySpan<char>>();

    public static string Format(BloodGroup group) => Names[(int)group];

    /// <summary>The group, or null where the text is none. Only Bombay may come without its Rh.</summary>
    public static BloodGroup? Parse(ReadOnlySpan<char> text)
    {
        if (SeenSpans.TryGetValue(text, out var known))
        {
            return known;
        }

        var group = text.Length <= LongestSpelling ? Interpret(text.ToString()) : null;
        if (group is { } found && Seen.Count < SpellingsKept)
        {
            SeenSpans.TryAdd(text, found);
        }

        return group;
    }

    private static BloodGroup? Interpret(string text)
    {
        var withPlainSigns = Dash().Replace(text.ToUpperInvariant(), "-").Replace('＋', '+');
        var match = Spelling().Match(Filler().Replace(withPlainSigns, ""));
        var abo = match.Groups["abo"].Value;
        var numeral = match.Groups["numeral"].Value;
        var positive = match.Groups["positive"].Success;
        var negative = match.Groups["negative"].Success;
        if (match.Groups["bombay"].Success)
        {
            return positive ? BloodGroup.BombayPositive
                : negative ? BloodGroup.BombayNegative
                : BloodGroup.Bombay;
        }

        var (rhNegative, itsNumeral) = (abo.Contains('A'), abo.Contains('B')) switch
        {
            (true, true) => (BloodGroup.ABNegative, "IV"),
            (true, false) => (BloodGroup.ANegative, "II"),
            (false, true) => (BloodGroup.BNegative, "III"),
            _ => (BloodGroup.ONegative, "I"),
        };
        return (positive || negative) && (numeral == "" || numeral == itsNumeral)
            ? (BloodGroup)((int)rhNegative + (positive ? 1 : 0))
            : null;
    }

    [GeneratedRegex("[\u2010-\u2015\u2212\uFE63\uFF0D]")]
    private static partial Regex Dash();

    [GeneratedRegex(@"[\s_().,:]|BLOOD|GROUP|PHENOTYPE|TYPE")]
    private static partial Regex Filler();

    // The dash in "O-positive" joins two words and is no minus.
    [GeneratedRegex(
        """
            ^( (?<bombay>(OH|0H|HH|BOMBAY|O(?=BOMBAY)){1,2}) | (?<abo>A[12]?B?|B|O|0) (?<numeral>IV|I{1,3})? )
            ( -?RH(ESUS)?(-?D)? | D )?
            ( (?<positive>\+(VE|IVE)?|[-+]?POS(ITI(VE?|F|VO))?|PLUS) | (?<negative>-(VE|IVE)?|-?NEG(ATI(VE?|F|VO))?|MINUS) )?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Spelling();
}
