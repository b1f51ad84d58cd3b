using MatchingService.Core.Supply;

namespace MatchingService.Core.Tests.Supply;

/// <summary>Synthetic daily units, with quiet Fridays, a festival that empties its day and a fair that fills it.</summary>
internal static class SyntheticFlows
{
    public static readonly DateOnly Today = new(2026, 3, 2);

    public static readonly Dictionary<DateOnly, string> NoHolidays = [];

    /// <summary>Each comes 11 days earlier every year. The next are 3 and 8 days ahead.</summary>
    public static readonly Dictionary<DateOnly, string> Holidays = Enumerable
        .Range(0, 5)
        .SelectMany(year =>
            new[] { (Today.AddDays(3 - (354 * year)), "Festival"), (Today.AddDays(8 - (354 * year)), "Fair") }
        )
        .ToDictionary();

    public static double MeanOn(DateOnly date) =>
        (date.DayOfWeek == DayOfWeek.Friday ? 0.4 : 1.1)
        * Holidays.GetValueOrDefault(date) switch
        {
            "Festival" => 0.2,
            "Fair" => 1.8,
            _ => 1,
        };

    /// <summary>Poisson counts of some past days, and of the four weeks ahead.</summary>
    public static List<FlowCount> Noisy(int days, int seed, StockGroup group, double level)
    {
        var random = new Random(seed);
        return Of(days, group, date =>
        {
            var units = 0;
            for (
                var time = -Math.Log(random.NextDouble());
                time < level * MeanOn(date);
                time -= Math.Log(random.NextDouble())
            )
            {
                units++;
            }

            return units;
        });
    }

    public static List<FlowCount> Of(int days, StockGroup group, Func<DateOnly, double> units) =>
        [
            .. Enumerable
                .Range(-days, days + 28)
                .Select(Today.AddDays)
                .Select(date => new FlowCount(date, group, units(date))),
        ];

    public static FlowHistory Steady(params (StockGroup Group, double Units)[] groups) =>
        new(groups.SelectMany(one => Of(120, one.Group, _ => one.Units)), Today, NoHolidays);
}
