using MatchingService.Core;

namespace MatchingService.Tables.Values;

/// <param name="Days">The days on which a place is open, Monday first. Null where the text gives only hours.</param>
internal sealed record WrittenWeek(Weekday[]? Days)
{
    /// <summary>Null unless the text has a rule for all public holidays.</summary>
    public bool? ClosedOnHolidays { get; init; }

    /// <summary>Whether it has a rule for only some of them, which is not read.</summary>
    public bool NamesSomeHolidays { get; init; }
}

/// <summary>
/// Days of the week in their usual English spellings, with or without hours: "Mon-Fri", "weekdays", "24/7", "daily
/// except Sunday", "Mo-Fr 08:00-16:00; Sa 09:00-12:00; Su off". A text that could be read in two ways is not read.
/// </summary>
internal sealed class WeekdayText
{
    private const int LongestSpelling = 500;
    private const int LongestBreakMinutes = 120;

    private readonly HashSet<Weekday> open = [];
    private readonly HashSet<Weekday> closed = [];

    /// <summary>The days that are named since the last hours or "closed", one entry for each day or range.</summary>
    private readonly List<Weekday[]> pending = [];
    private WeekdayTokenKind? closingWord;
    private bool namesOpenDays;
    private bool namesDays;
    private bool? closedOnHolidays;

    /// <summary>The week, or null where the text cannot be read surely.</summary>
    public static WrittenWeek? Parse(ReadOnlySpan<char> text)
    {
        if (text.Length > LongestSpelling || WeekdayToken.Split(text.ToString()) is not { Count: > 0 } rules)
        {
            return null;
        }

        if (rules is [[{ Kind: WeekdayTokenKind.Closed }]])
        {
            return new([]);
        }

        var week = new WeekdayText();
        for (var at = 0; at < rules.Count; at++)
        {
            if (
                !(
                    IsBreak(rules[at])
                        ? week.TryBreak(rules[at], rules[..at])
                        : week.TryApply(rules[at], isFirst: at == 0)
                )
            )
            {
                return null;
            }
        }

        var tokens = rules.SelectMany(rule => rule).ToList();
        var namesSome = tokens.Exists(token => token.IsSomeHolidays);
        var written = new WrittenWeek(null)
        {
            ClosedOnHolidays = namesSome ? null : week.closedOnHolidays,
            NamesSomeHolidays = namesSome,
        };
        if (!week.namesDays)
        {
            // "1-5" could be hours or numbered days.
            return tokens.Any(token => token.Kind == WeekdayTokenKind.BareNumbers) ? null : written;
        }

        var days = week.namesOpenDays ? week.open : WeekdayToken.EveryDay.Except(week.closed);
        return written with { Days = [.. days.Order()] };
    }

    /// <summary>Whether the rule closes some hours of some days, as "We 12:00-13:00 off" does.</summary>
    private static bool IsBreak(List<WeekdayToken> rule) =>
        rule is [{ Kind: WeekdayTokenKind.Days }, .., { Minutes: not null }, { Kind: WeekdayTokenKind.Closed }]
        && rule[..^1]
            .SkipWhile(token => !token.IsHours)
            .All(token => token.Minutes is not null || token.Kind == WeekdayTokenKind.Comma)
        && rule.Count(token => token.Kind is WeekdayTokenKind.Closed or WeekdayTokenKind.Except) == 1;

    private static HashSet<int> MinutesOf(List<WeekdayToken> rule) =>
        [.. rule.SelectMany(token => token.Minutes is var (from, to) ? Enumerable.Range(from, to - from) : [])];

    /// <summary>A day stays open if the break leaves some of its hours.</summary>
    private bool TryBreak(List<WeekdayToken> rule, List<List<WeekdayToken>> earlier)
    {
        var off = MinutesOf(rule);
        foreach (var day in rule.SelectMany(token => token.Days).Where(open.Contains).ToList())
        {
            var hours = MinutesOf(
                earlier.FindLast(one => !IsBreak(one) && one.Exists(token => token.Days.Contains(day))) ?? earlier[0]
            );
            if (hours.Count == 0 && off.Count > LongestBreakMinutes)
            {
                return false;
            }

            if (hours.Count > 0 && hours.IsSubsetOf(off))
            {
                Name([day]);
                TrySettle(closes: true);
            }
        }

        return namesOpenDays;
    }

    private bool TryApply(List<WeekdayToken> rule, bool isFirst)
    {
        if (rule.All(token => token.IsHours || token.Kind == WeekdayTokenKind.Comma))
        {
            // Hours alone hold for every day. After another rule they may only continue that rule.
            open.UnionWith(WeekdayToken.EveryDay);
            namesOpenDays = true;
            return isFirst;
        }

        closingWord = null;
        for (var at = 0; at < rule.Count; at++)
        {
            var token = rule[at];
            var isSure = token.Kind switch
            {
                WeekdayTokenKind.Days => Name(token.Days),
                WeekdayTokenKind.Except => StartClosing(token.Kind),
                WeekdayTokenKind.Closed => TryClose(rule.ElementAtOrDefault(at - 1), rule.ElementAtOrDefault(at + 1)),
                WeekdayTokenKind.Comma => true,
                _ => TryEndWithHours(),
            };
            if (!isSure)
            {
                return false;
            }
        }

        var namesNothingAfterWord = closingWord is not null && pending.Count == 0 && !rule[^1].IsHours;
        return !namesNothingAfterWord && TrySettle(closes: closingWord is not null);
    }

    private bool Name(Weekday[] days)
    {
        pending.Add(days);
        namesDays |= days.Length > 0;
        return true;
    }

    /// <summary>The days so far are open, and those that follow are closed.</summary>
    private bool StartClosing(WeekdayTokenKind word)
    {
        var isSure = TrySettle(closes: closingWord is not null);
        closingWord = word;
        return isSure;
    }

    private bool TryClose(WeekdayToken? before, WeekdayToken? after)
    {
        if (after?.Kind == WeekdayTokenKind.Days)
        {
            // In "Sat closed Sun 10-12" the word could belong to either day.
            return before?.Kind != WeekdayTokenKind.Days && StartClosing(WeekdayTokenKind.Closed);
        }

        // In "Mon-Fri, Sun closed" it could belong to all the days or to the last.
        var named = pending.FindAll(days => days.Length > 0);
        var isSure = named.Count <= 1 || named.All(days => days.Length == 1);
        var isAfterOpenDays = named.Count > 0 && before?.Days is [] && named.Any(days => days.Length > 2);
        return before?.Kind == WeekdayTokenKind.Days
            && closingWord is null
            && isSure
            && !isAfterOpenDays
            && TrySettle(closes: true);
    }

    private bool TryEndWithHours()
    {
        // "Daily except Sun 9-5" is plain. In "closed Sun, Sat 9-12" the hours could reopen a day.
        var isSure = closingWord is null || (closingWord == WeekdayTokenKind.Except && pending.Count == 1);
        var closes = closingWord is not null;
        closingWord = null;
        return isSure && TrySettle(closes);
    }

    private bool TrySettle(bool closes)
    {
        var named = pending.FindAll(days => days.Length > 0);
        closedOnHolidays = named.Count < pending.Count ? closes : closedOnHolidays;
        pending.Clear();
        foreach (var days in named)
        {
            if (closes)
            {
                closed.UnionWith(days);
                open.ExceptWith(days);
            }
            else
            {
                open.UnionWith(days);
                namesOpenDays = true;
            }
        }

        // "24/7 Mon-Sat" contradicts itself, and "every day (Sun-Sat)" does not.
        return named.DistinctBy(days => days.Length == WeekdayToken.EveryDay.Length).Count() <= 1;
    }
}
