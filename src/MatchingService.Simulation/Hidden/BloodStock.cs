using MatchingService.Core;
using MatchingService.Core.Graphs;

namespace MatchingService.Simulation.Hidden;

/// <summary>
/// The fridge. Hospitals are issued the oldest units first, and only those of the group that they ask for. What they
/// cannot have on the day is not asked for again.
/// </summary>
internal sealed class BloodStock
{
    private const double HolidayDemand = 0.8,
        DailySpread = 0.1,
        WeeklySpread = 0.05;

    /// <summary>From Monday. Planned operations make the working days busier.</summary>
    private static readonly double[] ByWeekday = [1.1, 1.15, 1.15, 1.15, 1.1, 0.7, 0.65];

    /// <summary>From O+, a group's demand over its share of the donors. AB suits few.</summary>
    private static readonly double[] ByGroup = [1, 1.03, 0.99, 1.03, 0.97, 0.92, 0.9];

    private readonly World world;
    private readonly double[] meanDemand;

    /// <summary>For each group, the day on which each unit was given, oldest first.</summary>
    private readonly Queue<int>[] units;

    public BloodStock(World world, double unpromptedPerDay)
    {
        this.world = world;
        var (options, ofGroup) = (world.Options, world.Donors.CountBy(donor => (int)donor.Group).ToDictionary());
        meanDemand =
        [
            .. ByGroup
                .Prepend(options.ONegativeDemand)
                .Select(
                    (factor, group) =>
                        options.Demand
                        * unpromptedPerDay
                        * factor
                        * ofGroup.GetValueOrDefault(group)
                        / world.Donors.Count
                ),
        ];
        units = Array.ConvertAll(meanDemand, daily =>
        {
            var count = (int)Math.Round(daily * options.StockDays);
            return new Queue<int>(Enumerable.Range(0, count).Select(unit => -1 - (int)((count - 1 - unit) / daily)));
        });
    }

    public int Demand { get; private set; }

    public int Short { get; private set; }

    public int Expired { get; private set; }

    public int[] OnHand => Array.ConvertAll(units, group => group.Count);

    /// <summary>A day before day 0, which leaves the stock as it is.</summary>
    public GroupFlow[] PastDay(int day, IEnumerable<HiddenDonation> donations) =>
        [
            .. Collected(donations)
                .Select((given, group) => new GroupFlow(day, (BloodGroup)group, DemandOn(day, group), given, 0)),
        ];

    /// <summary>A day's donations are tested overnight, so they can be issued from the next day.</summary>
    public GroupFlow[] EndDay(int day, IEnumerable<HiddenDonation> donations) =>
        [.. Collected(donations).Select((given, group) => EndDay(day, group, given))];

    private GroupFlow EndDay(int day, int group, int collected)
    {
        var (shelf, demand) = (units[group], DemandOn(day, group));
        var (issued, expired) = (0, 0);
        while (issued < demand && shelf.TryDequeue(out _))
        {
            issued++;
        }

        while (shelf.TryPeek(out var givenOn) && day - givenOn >= world.Options.ShelfLifeDays)
        {
            shelf.Dequeue();
            expired++;
        }

        for (var unit = 0; unit < collected; unit++)
        {
            shelf.Enqueue(day);
        }

        (Demand, Short, Expired) = (Demand + demand, Short + demand - issued, Expired + expired);
        return new(day, (BloodGroup)group, issued, collected, expired);
    }

    private int[] Collected(IEnumerable<HiddenDonation> donations)
    {
        var byGroup = new int[HiddenDonor.Groups];
        foreach (var donation in donations)
        {
            byGroup[(int)world.Donors[donation.Donor].Group]++;
        }

        return byGroup;
    }

    private int DemandOn(int day, int group)
    {
        var (seed, date) = (world.Options.Seed, world.Options.DateOf(day));
        var ofWeek = DrawStream.DemandOfWeek.For(seed, date.DayNumber / 7);
        var ofDay = DrawStream.DemandOfDay.For(seed, date.DayNumber);
        var ofGroup = DrawStream.DemandOfGroup.For(seed, group, day);
        return ofGroup.NextPoisson(
            meanDemand[group]
                * ByWeekday[(int)Weekdays.Of(date) - 1]
                * (world.Options.IsHoliday(day) ? HolidayDemand : 1)
                * ofWeek.NextLogNormal(WeeklySpread)
                * ofDay.NextLogNormal(DailySpread)
        );
    }
}
