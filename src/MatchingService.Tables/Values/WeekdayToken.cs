using System.Globalization;
using System.Text.RegularExpressions;
using MatchingService.Core;

namespace MatchingService.Tables.Values;

internal enum WeekdayTokenKind
{
    /// <summary>A day, a range or a word such as "weekends". Public holidays are a token with no days.</summary>
    Days,
    Hours,

    /// <summary>A range such as 9-5, which is hours only beside a day.</summary>
    BareNumbers,
    Closed,
    Except,
    Comma,
}

/// <summary>A word or phrase of a text that gives opening days.</summary>
internal sealed partial record WeekdayToken(WeekdayTokenKind Kind, Weekday[] Days)
{
    public static readonly Weekday[] EveryDay = Enum.GetValues<Weekday>();

    // T and S each start two days, so they are not read alone.
    private const string Day =
        @"(?:(?:mon|tues|wednes|thurs|fri|satur|sun)days?|"
        + @"mon?|tu(?:es?)?|we(?:ds?)?|th(?:u(?:rs?)?)?|fri?|sat?|sun?|[mwf])(?![a-z])\.?";
    private const string Clock =
        @"(?:[0-9]{1,2}(?:[:.h]?[0-9]{2}){0,2}(?:\s*(?:[ap]\.?m\b\.?|h(?:rs)?\b))?|noon|midnight)";
    private const string To = @"\s*(?:[-–—−~]|\.\.|to|through|thru|till|until)\s*";

    private static readonly string[] Initials = ["mo", "tu", "we", "th", "fr", "sa", "su"];

    /// <summary>The minutes of the day that hours such as 09:00-17:00 cover. Null for any other spelling.</summary>
    public (int From, int To)? Minutes { get; private init; }

    /// <summary>Whether it stands for the holidays on some weekdays only, as "PH Mo" does.</summary>
    public bool IsSomeHolidays { get; private init; }

    public bool IsHours => Kind is WeekdayTokenKind.Hours or WeekdayTokenKind.BareNumbers;

    /// <summary>
    /// The tokens of each rule, or null where some of the text is no token. Semicolons and lines end rules.
    /// </summary>
    public static List<List<WeekdayToken>>? Split(string text)
    {
        // A list that a program printed, such as ['mon', 'tue'].
        var bare = text is ['[' or '{', .. var inside, ']' or '}'] ? inside : text;
        var rules = new List<List<WeekdayToken>>();
        foreach (var rule in bare.ToLowerInvariant().Split([';', '\n', '|']))
        {
            var matches = Spelling().Matches(rule);
            if (matches.Sum(match => match.Length) < rule.Length)
            {
                return null;
            }

            rules.Add([.. matches.Select(Of).OfType<WeekdayToken>()]);
        }

        return rules.FindAll(rule => rule.Any(token => token.Kind != WeekdayTokenKind.Comma));
    }

    private static WeekdayToken? Of(Match match)
    {
        bool Is(string group) => match.Groups[group].Success;
        return Is("all") ? Range(Weekday.Mon, Weekday.Sun)
            : Is("weekdays") ? Range(Weekday.Mon, Weekday.Fri)
            : Is("weekend") ? Range(Weekday.Sat, Weekday.Sun)
            : Is("first") ? Range(DayOf(match.Groups["first"]), DayOf(match.Groups[Is("last") ? "last" : "first"]))
            : Is("holidays")
                ? new(WeekdayTokenKind.Days, [])
                {
                    IsSomeHolidays = match.Value.StartsWith("ph ", StringComparison.Ordinal),
                }
            : Is("hours")
                ? new(HasClockMark().IsMatch(match.Value) ? WeekdayTokenKind.Hours : WeekdayTokenKind.BareNumbers, [])
                {
                    Minutes = MinutesIn(match.Value),
                }
            : Is("closed") ? new(WeekdayTokenKind.Closed, [])
            : Is("except") ? new(WeekdayTokenKind.Except, [])
            : Is("comma") ? new(WeekdayTokenKind.Comma, [])
            : null;
    }

    private static (int From, int To)? MinutesIn(string hours) =>
        hours.Replace("24:00", "23:59").Split('-', '–') is [var first, var second]
        && TimeOnly.TryParse(first, CultureInfo.InvariantCulture, out var from)
        && TimeOnly.TryParse(second, CultureInfo.InvariantCulture, out var to)
        && from < to
            ? ((int)from.ToTimeSpan().TotalMinutes, (int)to.ToTimeSpan().TotalMinutes)
            : null;

    private static Weekday DayOf(Group name)
    {
        var initials = name.Value.TrimEnd('.');
        initials = initials[..Math.Min(2, initials.Length)];
        return EveryDay[Array.FindIndex(Initials, day => day.StartsWith(initials, StringComparison.Ordinal))];
    }

    /// <summary>A range may pass the end of the week, as Sat-Thu does.</summary>
    private static WeekdayToken Range(Weekday first, Weekday last)
    {
        var count = ((last - first + 7) % 7) + 1;
        var days = Enumerable.Range(first - Weekday.Mon, count).Select(day => EveryDay[day % 7]);
        return new(WeekdayTokenKind.Days, [.. days]);
    }

    // In "PH Mo" the days only say which holidays are meant.
    [GeneratedRegex(
        $"""
\G(?: (?<all> 24\s*[/x×*]\s*7 | daily | every\s*day | all\s+(?:days|week) | (?:7|seven)\s+days(?:\s+a\s+week)? )
| (?<weekdays> week\s?days? ) | (?<weekend> week\s?ends? )
| (?<holidays> (?:(?:public|bank)\s+)?holidays? | ph\b (?:\ +{Day} (?:(?:{To}|,){Day})*)? )
| (?<first>{Day}) (?:{To} (?<last>{Day}))?
| (?<hours> {Clock}{To}{Clock} | 24\s*(?:hours|hrs|h)\b | all\s+day )
| (?<closed> (?:closed|off)\b ) | (?<except> (?:except|excluding|but\s+not|not)\b )
| (?<comma> [,(] )
| (?:and|open|only|on|from|every)\b | [\s:&/+)'".] | [-–—](?=\s*(?:[0-9]|closed|off)) )
""",
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Spelling();

    [GeneratedRegex("[:.hm]|noon|all|[0-9]{4}")]
    private static partial Regex HasClockMark();
}
