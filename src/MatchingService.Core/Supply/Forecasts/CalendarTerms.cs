using System.Runtime.InteropServices;

namespace MatchingService.Core.Supply.Forecasts;

/// <summary>Terms that are alike, such as the seven weekdays.</summary>
/// <param name="Spread">How far a factor is thought to lie from 1 before any data, as a standard deviation.</param>
/// <param name="IsYearly">Whether it tells of the coming weeks only through earlier years.</param>
/// <param name="DaysOfTerms">Each term's days, in order.</param>
internal sealed record TermKind(double Spread, bool IsYearly, int[][] DaysOfTerms);

/// <summary>
/// What may set a date apart: its weekday, its place in the year, and the holidays on and around it. Each term gets a
/// factor in <see cref="CalendarFit"/>. No term assumes which days are the weekend, or what any holiday does.
/// </summary>
internal sealed class CalendarTerms
{
    private const int NearDays = 3;
    private const int WeeksBefore = 5;
    private const int WeeksAfter = 2;
    private const int HalfYearDays = 182;

    private readonly Dictionary<(Kind Kind, int Name, int Place), List<int>> daysOfTerm = [];

    /// <param name="holidays">Each one's name, or null. Semicolons part the names of those that share a date.</param>
    public CalendarTerms(DateOnly first, int days, IReadOnlyDictionary<DateOnly, string?> holidays)
    {
        Days = days;
        for (var day = 0; day < days; day++)
        {
            var date = first.AddDays(day);
            var weekday = (int)date.DayOfWeek;
            Add(day, Kind.Weekday, 0, weekday);
            Add(day, Kind.WeekdayInHalfYear, (days - 1 - day) / HalfYearDays, weekday);
            Add(day, Kind.WeekdayInMonth, date.Month, weekday);
            Add(day, Kind.WeekOfYear, 0, Math.Min(date.DayOfYear / 7, 51));
            Add(day, Kind.DayOfYear, date.Month, date.Day);
            Add(day, Kind.PartOfMonth, 0, Math.Min((date.Day - 1) / 5, 5));
            for (var shift = 0; shift < 3; shift++)
            {
                Add(day, Kind.ThreeMonths, shift, (date.Month + shift) % 12 / 3);
            }
        }

        var names = new Dictionary<string, int>();
        foreach (
            var (date, text) in holidays
                .Where(holiday => holiday.Key > first.AddDays(-28))
                .OrderBy(holiday => holiday.Key)
        )
        {
            var day = date.DayNumber - first.DayNumber;
            AddHoliday(day, date, holidays);
            foreach (var name in NamesIn(text))
            {
                names.TryAdd(name, names.Count);
                AddNamed(day, date, names[name], NamesIn(holidays.GetValueOrDefault(date.AddDays(-1))).Contains(name));
            }
        }

        Kinds =
        [
            .. daysOfTerm
                .GroupBy(term => term.Key.Kind, term => term.Value.ToArray())
                .Select(own => new TermKind(PriorSpreadOf(own.Key), IsYearly(own.Key), [.. own]))
                .OrderByDescending(kind => kind.Spread),
        ];
    }

    public int Days { get; }

    /// <summary>The broadest first.</summary>
    public IReadOnlyList<TermKind> Kinds { get; }

    private static bool IsYearly(Kind kind) =>
        kind
            is Kind.WeekdayInMonth
                or Kind.ThreeMonths
                or Kind.WeekOfYear
                or Kind.DayOfYear
                or Kind.WeekAroundNamed
                or Kind.WeekdayBeforeNamed
                or Kind.WeekdayAfterNamed;

    private static double PriorSpreadOf(Kind kind) =>
        kind switch
        {
            Kind.Weekday => 1,
            Kind.Named => 0.5,
            Kind.Holiday => 0.3,
            Kind.HolidayOnWeekday or Kind.HolidayInRun => 0.2,
            Kind.NearNamed => 0.12,
            Kind.NearHoliday => 0.1,
            Kind.WeekAroundNamed => 0.06,
            Kind.WeekdayInHalfYear or Kind.ThreeMonths => 0.05,
            Kind.NearHolidayOnWeekday or Kind.WeekdayBeforeNamed or Kind.WeekdayAfterNamed => 0.04,
            Kind.WeekOfYear => 0.025,
            _ => 0.03,
        };

    // "New Year's Day (observed)" is the same holiday as "New Year’s day", and "Spring Festival 2026" as that of 2025.
    private static IEnumerable<string> NamesIn(string? text) =>
        (text ?? "")
            .Split(';')
            .Select(name => string.Concat(name.Split('(')[0].Where(char.IsLetter)).ToUpperInvariant())
            .Where(name => name.Length > 0)
            .Distinct();

    private void AddHoliday(int day, DateOnly date, IReadOnlyDictionary<DateOnly, string?> holidays)
    {
        Add(day, Kind.Holiday, 0, 0);
        Add(day, Kind.HolidayOnWeekday, 0, (int)date.DayOfWeek);
        if (holidays.ContainsKey(date.AddDays(-1)) || holidays.ContainsKey(date.AddDays(1)))
        {
            Add(day, Kind.HolidayInRun, 0, 0);
        }

        foreach (var step in (int[])[-1, 1])
        {
            for (var away = step; Math.Abs(away) <= NearDays && !holidays.ContainsKey(date.AddDays(away)); away += step)
            {
                Add(day + away, Kind.NearHoliday, 0, away);
                Add(day + away, Kind.NearHolidayOnWeekday, (int)date.DayOfWeek, away);
            }
        }
    }

    // The weeks around a holiday take in a fast or a school break that moves with it.
    private void AddNamed(int day, DateOnly date, int name, bool continuesRun)
    {
        Add(day, Kind.Named, name, 0);
        if (continuesRun)
        {
            return;
        }

        for (var away = -7 * WeeksBefore; away <= 7 * WeeksAfter; away++)
        {
            if (Math.Abs(away) <= NearDays)
            {
                Add(day + away, Kind.NearNamed, name, away);
            }

            if (away != 0)
            {
                Add(day + away, Kind.WeekAroundNamed, name, Math.Sign(away) * ((Math.Abs(away) + 6) / 7));
                Add(
                    day + away,
                    away < 0 ? Kind.WeekdayBeforeNamed : Kind.WeekdayAfterNamed,
                    name,
                    (int)date.AddDays(away).DayOfWeek
                );
            }
        }
    }

    private void Add(int day, Kind kind, int name, int place)
    {
        if (day < 0 || day >= Days)
        {
            return;
        }

        // Two holidays of one name may both reach a day.
        var days = CollectionsMarshal.GetValueRefOrAddDefault(daysOfTerm, (kind, name, place), out _) ??= [];
        if (days.BinarySearch(day) is < 0 and var missing)
        {
            days.Insert(~missing, day);
        }
    }

    private enum Kind
    {
        Weekday,
        WeekdayInHalfYear,
        WeekdayInMonth,
        ThreeMonths,
        WeekOfYear,
        DayOfYear,
        PartOfMonth,
        Holiday,
        HolidayOnWeekday,
        HolidayInRun,
        NearHoliday,
        NearHolidayOnWeekday,
        Named,
        NearNamed,
        WeekAroundNamed,
        WeekdayBeforeNamed,
        WeekdayAfterNamed,
    }
}
