using System.Text.RegularExpressions;

namespace MatchingService.Tables.Calendars;

internal enum TitleSense
{
    /// <summary>Donors may come.</summary>
    Session,

    /// <summary>This event does not take place.</summary>
    CalledOff,

    /// <summary>The place takes nobody, whatever other events say.</summary>
    Closure,

    Unclear,
}

/// <summary>What an event's SUMMARY says. Outlook and people call a drive off there, and leave its STATUS alone.</summary>
/// <param name="Name">The title without the word that calls it off.</param>
internal sealed partial record EventTitle(TitleSense Sense, string? Name)
{
    private const RegexOptions Spaced =
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    private const int Longest = 500;

    private const string Off = """
        (cancell?ed | postponed | called[\ -]off | abgesagt | annul[ée]e? | cancelad[oa] | annullat[oa] | geannuleerd)
        """;

    public static EventTitle Read(string? summary, bool isAllDay)
    {
        var title = summary?[..Math.Min(summary.Length, Longest)].Trim() ?? "";
        var sense =
            Hedge().IsMatch(title) && Doubt().IsMatch(title) ? TitleSense.Unclear
            : OffMark().IsMatch(title) ? TitleSense.CalledOff
            : isAllDay && Closure().IsMatch(title) ? TitleSense.Closure
            : Doubt().IsMatch(title) ? TitleSense.Unclear
            : TitleSense.Session;
        return new(sense, sense == TitleSense.CalledOff ? OffMark().Replace(title, "") : summary);
    }

    // The word starts or ends the title, stands in brackets, or is followed by the reason or the new date.
    [GeneratedRegex(
        $"""
            ^\W* {Off} (\ event)? \b \W* | \W* \b {Off} \W*$ | \s* [(\[] {Off} [)\]]
                | \W* \b {Off} \ (due\ to | because | until | till | to) \b .*
            """,
        Spaced
    )]
    private static partial Regex OffMark();

    [GeneratedRegex(
        """
            (^\W* | \b(bank | cent(re|er) | site | clinic | hall | office | we\ are)\ ) closed
                ( \W*$ | \s*[-–—:,(/] | \ (for | due\ to | on | all\ day | today)\b )
            | [-–—:,(]\s* closed \W*$
            | ^\W* (holiday\ )? closure \W*$ | ^\W* no\ (blood\ )?(drive | session | donation | collection | camp)s?\b
            """,
        Spaced
    )]
    private static partial Regex Closure();

    // "Not cancelled", "postponed from 7 March", "closed in the afternoon".
    [GeneratedRegex(
        """
            \? | n['’]t\b | \b(not | no\ longer | never | may(be)? | might | if | unless | possibly | was | previously
                | (postponed|cancell?ed)\ from | (re)?opens? | reinstated | new\ date | replace(s|ment)
                | (closed|closure) .* (morning | afternoon | evening | lunch | early | half | [0-9]\s*[ap]m | [0-9]:[0-9]{2}))\b
            """,
        Spaced
    )]
    private static partial Regex Hedge();

    [GeneratedRegex(
        $"""
            \b( {Off} | cancel\w* | postpon\w* | resched\w* | moved | relocated | closed | closure | closing | shut
                | suspended | on\ hold | tb[cd] | geschlossen | fermée? | cerrado | (public|bank|national)\ holiday
                | no\ (blood\ )?(drive | session | donation | collection | camp)s? | not\ (open | happening | running) )\b
            | ^\W* holiday \W*$
            """,
        Spaced
    )]
    private static partial Regex Doubt();
}
