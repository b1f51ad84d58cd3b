using System.Text.RegularExpressions;

namespace MatchingService.Tables.Values;

/// <summary>Degrees with their signs and hemisphere: 12.5°, 12.5 S, N 12°30'15".</summary>
internal static partial class CoordinateText
{
    /// <param name="hemispheres">The positive one, then the negative one: "NS" or "EW".</param>
    public static double? Parse(ReadOnlySpan<char> text, string hemispheres)
    {
        if (text.Length > 40 || Spelling().Match(text.ToString().ToUpperInvariant()) is not { Success: true } match)
        {
            return null;
        }

        var side = match.Groups["side"];
        var minus = match.Groups["minus"].Success;
        var minutes = Part("minutes");
        var seconds = Part("seconds");
        var hasBadSide = side.Success && (minus || side.Captures.Count > 1 || !hemispheres.Contains(side.Value[0]));
        if (minutes >= 60 || seconds >= 60 || hasBadSide)
        {
            return null;
        }

        var degrees = Part("degrees") + (minutes / 60) + (seconds / 3600);
        return minus || (side.Success && side.Value[0] == hemispheres[1]) ? -degrees : degrees;

        double Part(string name) =>
            NumberText.Parse(match.Groups[name].Value.Replace(',', '.'), DecimalMark.Point) ?? 0;
    }

    [GeneratedRegex(
        """
            ^(?<side>[NSEW])? \s* (?<minus>[-\u2212])? (?<degrees>[0-9]+([.,][0-9]+)?) \s*
            ( [°º] \s* ( (?<minutes>[0-9]+([.,][0-9]+)?) \s* ['′’] \s* ( (?<seconds>[0-9]+([.,][0-9]+)?) \s* (["″”]|'') )? )? )?
            \s* (?<side>[NSEW])?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Spelling();
}
