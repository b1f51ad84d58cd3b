namespace MatchingService.Core.Supply.Forecasts;

/// <summary>
/// What may set a date apart: its weekday, its place in the year, and the holidays on and around it. Each term gets a
/// factor in <see cref="CalendarFit"/>. No term assumes which days are the weekend, or what any holiday does.
/// </summary>
internal sealed class CalendarTerms
{
    // How far each kind of factor is thought to lie from 1 before any data, as a standard deviation.
    private const double Weekday = 1;
    private const double WeekdayLately = 0.05;
    private const double Season = 0.04;
    private const double SeasonWeekday = 0.03;
    private const double MonthPart = 0.02;
    private const double AnyHoliday = 0.3;
    private const double HolidayWeekday = 0.2;
    private const double NamedHoliday = 0.25;
    private const double NearAny = 0.07;
    private const double NearWeekday = 0.07;
    private const double NearNamed = 0.08;
    private const double NamedWeek = 0.06;
    private const double NamedWeekday = 0.04;

    private const int NearDays = 3;
    private const int WeeksBefore = 5;
    private const int WeeksAfter = 2;
    private const int LatelyDays = 182;

    private readonly Dictionary<(int Kind, int Name, int Place), int> numbers = [];
    private readonly List<double> spreads = [];
    private readonly List<int>[] ofDay;

    /// <param name="holidays">Each one's name, or null. Semicolons part the names of those that share a date.</param>
    public CalendarTerms(DateOnly first, int days, DateOnly today, IReadOnlyDictionary<DateOnly, string?> holidays)
    {
        ofDay = new List<int>[days];
        for (var day = 0; day < days; day++)
        {
            var date = first.AddDays(day);
            var weekday = (int)date.DayOfWeek;
            var age = Math.Max(0, today.DayNumber - 1 - date.DayNumber);
            ofDay[day] = [];
            Add(day, Weekday, (0, 0, weekday));
            Add(day, WeekdayLately, (1, age / LatelyDays, weekday));
            Add(day, Season, (2, 0, Math.Min(date.DayOfYear / 7, 51)));
            Add(day, SeasonWeekday, (3, date.Month, weekday));
            Add(day, MonthPart, (4, 0, Math.Min((date.Day - 1) / 5, 5)));
        }

        var names = new Dictionary<string, int>();
        foreach (var (date, text) in holidays.OrderBy(holiday => holiday.Key))
        {
            var day = date.DayNumber - first.DayNumber;
            AddHoliday(day, date, holidays);
            foreach (var name in NamesIn(text))
            {
                names.TryAdd(name, names.Count);
                var dayOfRun = 0;
                while (dayOfRun < 7 && NamesIn(holidays.GetValueOrDefault(date.AddDays(-1 - dayOfRun))).Contains(name))
                {
                    dayOfRun++;
                }

                AddNamed(day, date, names[name], dayOfRun);
            }
        }
    }

    /// <summary>By the term's number.</summary>
    public IReadOnlyList<double> PriorSpreads => spreads;

    public List<int> Of(int day) => ofDay[day];

    // "New Year's Day (observed)" is the same holiday as "New Year’s day", and "Spring Festival 2026" as that of 2025.
    private static IEnumerable<string> NamesIn(string? text) =>
        (text ?? "")
            .Split(';')
            .Select(name => string.Concat(name.Split('(')[0].Where(char.IsLetter)).ToUpperInvariant())
            .Where(name => name.Length > 0)
            .Distinct();

    private void AddHoliday(int day, DateOnly date, IReadOnlyDictionary<DateOnly, string?> holidays)
    {
        Add(day, AnyHoliday, (5, 0, 0));
        Add(day, HolidayWeekday, (6, 0, (int)date.DayOfWeek));
        if (holidays.ContainsKey(date.AddDays(-1)) || holidays.ContainsKey(date.AddDays(1)))
        {
            Add(day, HolidayWeekday, (7, 0, 0));
        }

        foreach (var step in (int[])[-1, 1])
        {
            for (var away = step; Math.Abs(away) <= NearDays && !holidays.ContainsKey(date.AddDays(away)); away += step)
            {
                Add(day + away, NearAny, (8, 0, away));
                Add(day + away, NearWeekday, (9, (int)date.DayOfWeek, away));
            }
        }
    }

    // The weeks around a holiday take in a fast or a school break that moves with it.
    private void AddNamed(int day, DateOnly date, int name, int dayOfRun)
    {
        Add(day, NamedHoliday, (10, name, 0));
        if (dayOfRun > 0)
        {
            return;
        }

        for (var away = -7 * WeeksBefore; away <= 7 * WeeksAfter; away++)
        {
            if (Math.Abs(away) <= NearDays)
            {
                Add(day + away, NearNamed, (11, name, away));
            }

            if (away != 0)
            {
                Add(day + away, NamedWeek, (12, name, Math.Sign(away) * ((Math.Abs(away) + 6) / 7)));
                Add(day + away, NamedWeekday, (away < 0 ? 13 : 14, name, (int)date.AddDays(away).DayOfWeek));
            }
        }
    }

    private void Add(int day, double spread, (int Kind, int Name, int Place) term)
    {
        if (day < 0 || day >= ofDay.Length)
        {
            return;
        }

        if (!numbers.TryGetValue(term, out var number))
        {
            numbers[term] = number = spreads.Count;
            spreads.Add(spread);
        }

        if (!ofDay[day].Contains(number))
        {
            ofDay[day].Add(number);
        }
    }
}
