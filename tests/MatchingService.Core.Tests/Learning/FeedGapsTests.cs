using MatchingService.Core.Learning;

namespace MatchingService.Core.Tests.Learning;

public class FeedGapsTests
{
    private const int Days = 60,
        MatureDays = 52,
        LateDays = 7;
    private static readonly DateOnly Start = new(2026, 3, 2);

    [Theory]
    [InlineData(1_400, 1)]
    [InlineData(1_400, 7)]
    [InlineData(100, 7)]
    public void A_working_feed_loses_next_to_nothing(int notifications, int delays)
    {
        var lost = Enumerable
            .Range(0, 20)
            .Sum(seed => MissingDays(Feed("r", notifications, delays, _ => true, seed)).Count);

        Assert.InRange(lost, 0, 20 * MatureDays / 50);
    }

    [Fact]
    public void A_week_without_feedback_is_found_to_the_day() =>
        Assert.Equal(Enumerable.Range(20, 7), MissingDays(Feed("r", 14_000, delays: 1, day => day is < 20 or > 26)));

    [Fact]
    public void So_are_the_days_around_it_that_lost_their_late_actions()
    {
        var missing = MissingDays(Feed("r", 1_400, delays: 7, day => day is < 20 or > 26)).ToHashSet();

        Assert.Subset(missing, Enumerable.Range(17, 7).ToHashSet());
        Assert.Superset(missing, Enumerable.Range(12, 17).ToHashSet());
    }

    [Fact]
    public void A_feed_that_worked_for_only_its_first_week_is_silent_after_it() =>
        Assert.Equal(Enumerable.Range(7, MatureDays - 7), MissingDays(Feed("r", 14_000, delays: 1, day => day < 7)));

    [Fact]
    public void A_region_that_never_reports_is_left_out_and_the_other_is_kept() =>
        Assert.Equal(
            [new FeedGap("silent", Start, Start.AddDays(MatureDays - 1))],
            FeedGaps.Find(
                [.. Feed("reports", 500, delays: 3, _ => true), .. Feed("silent", 5_000, delays: 3, _ => false)],
                LateDays
            )
        );

    [Fact]
    public void Regions_too_small_to_tell_are_found_together()
    {
        var days = Enumerable
            .Range(0, 40)
            .SelectMany(region => Feed($"r{region}", 10, delays: 1, day => day is < 20 or > 26, region));
        var gaps = FeedGaps.Find([.. days], LateDays);

        Assert.Equal(40, gaps.Count(gap => gap.From <= Start.AddDays(20) && gap.To >= Start.AddDays(26)));
    }

    [Fact]
    public void A_rate_that_halves_is_no_gap() =>
        Assert.Empty(
            MissingDays([
                .. Feed("r", 1_400, delays: 1, _ => true)
                    .Select((day, at) => at < 30 ? day : day with { Actions = day.Actions / 2 }),
            ])
        );

    private static List<int> MissingDays(List<FeedDay> days) =>
        [
            .. FeedGaps
                .Find(days, LateDays)
                .SelectMany(gap =>
                    Enumerable.Range(gap.From.DayNumber - Start.DayNumber, gap.To.DayNumber - gap.From.DayNumber + 1)
                ),
        ];

    /// <summary>
    /// Actions come at a rate of 3.4%, spread evenly over some days, and are lost on a day when the feed is down.
    /// </summary>
    private static List<FeedDay> Feed(
        string region,
        int notifications,
        int delays,
        Func<int, bool> worksOn,
        int seed = 0
    )
    {
        var random = new Random(seed);
        int Actions(int day) =>
            Enumerable
                .Range(0, notifications)
                .Count(_ =>
                    random.NextDouble() < 0.034
                    && day + random.Next(delays) is var arrival
                    && arrival < Days - 1
                    && worksOn(arrival)
                );

        return
        [
            .. Enumerable
                .Range(0, Days)
                .Select(day => new FeedDay(region, Start.AddDays(day), notifications, Actions(day), day < MatureDays)),
        ];
    }
}
