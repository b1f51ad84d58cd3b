namespace MatchingService.Core.Learning;

/// <summary>A region's notifications of one date, and the actions that have been reported for them.</summary>
internal readonly record struct FeedDay(string Region, DateOnly Date, long Notifications, long Actions, bool IsMature);

/// <summary>
/// Dates of notification, both included, for which a region's feedback is missing in whole or in part.
/// </summary>
internal sealed record FeedGap(string Region, DateOnly From, DateOnly To);

/// <summary>
/// Finds where feedback stopped. A notification without feedback reads as one without action, so those days must teach
/// nothing and judge nothing. Gaps are found from the counts each time, so feedback that comes late closes them.
/// </summary>
internal static class FeedGaps
{
    // A day speaks for silence when it has under about a fifth of the usual actions.
    private const double SilentShare = 0.01;

    // The log likelihood ratio that a silent stretch must reach. Seven expected actions and none seen just do.
    private const double Evidence = 6.9;

    // A feed that still brings a fifth of this rate is working, however high the rate once was.
    private const double HighestUsualRate = 0.05;

    // A region that has never reported is held to this share of the service's rate.
    private const double LeastShareOfService = 0.25;

    private const double RecoveredShare = 0.85;
    private const int Refinements = 3;

    /// <param name="days">With those that are not yet mature, which show a stop that has only just begun.</param>
    /// <param name="lateDays">How long after its notification an action may come.</param>
    /// <returns>Gaps of mature days.</returns>
    public static List<FeedGap> Find(IReadOnlyList<FeedDay> days, int lateDays)
    {
        var leastRate = LeastShareOfService * RateOf(days);
        var regions = days.GroupBy(day => day.Region)
            .Select(region => region.OrderBy(day => day.Date).ToArray())
            .ToList();
        var broken = regions.SelectMany(region => BrokenDays(region, leastRate, lateDays)).ToHashSet();

        // Regions that are each too small to tell may still fall silent together.
        var together = days.Where(day => !broken.Contains(day))
            .GroupBy(day => day.Date)
            .Select(date => new FeedDay(
                "",
                date.Key,
                date.Sum(day => day.Notifications),
                date.Sum(day => day.Actions),
                date.All(day => day.IsMature)
            ))
            .OrderBy(day => day.Date);
        var brokenDates =
            regions.Count > 1 ? BrokenDays([.. together], leastRate, lateDays).Select(day => day.Date).ToHashSet() : [];

        return
        [
            .. regions.SelectMany(region =>
                Join(region, day => day.IsMature && (broken.Contains(day) || brokenDates.Contains(day.Date)))
            ),
        ];
    }

    private static double RateOf(IEnumerable<FeedDay> days)
    {
        var mature = days.Where(day => day.IsMature).ToList();
        return (double)mature.Sum(day => day.Actions) / Math.Max(1, mature.Sum(day => day.Notifications));
    }

    private static IEnumerable<FeedDay> BrokenDays(FeedDay[] days, double leastRate, int lateDays)
    {
        var silent = new bool[days.Length];
        var usualRate = 0.0;

        // A gap lowers the usual rate, so that is taken again without it.
        for (var round = 0; round < Refinements; round++)
        {
            usualRate = Math.Max(leastRate, RateOf(days.Where((_, at) => !silent[at])));
            silent = SilentDays(days, Math.Min(usualRate, HighestUsualRate));
        }

        // Actions come late, so the days on each side of the silence have lost some of theirs.
        bool[] broken = [.. silent];
        foreach (var start in Enumerable.Range(0, days.Length).Where(at => silent[at]))
        {
            bool IsShort(int at) =>
                at >= 0
                && at < days.Length
                && !silent[at]
                && Math.Abs(days[at].Date.DayNumber - days[start].Date.DayNumber) <= lateDays
                && days[at].Actions < RecoveredShare * usualRate * days[at].Notifications;

            foreach (var step in (int[])[-1, 1])
            {
                for (var at = start + step; IsShort(at); at += step)
                {
                    broken[at] = true;
                }
            }
        }

        return days.Where((_, at) => broken[at]);
    }

    // Each stretch whose Poisson log likelihood ratio, silent against usual, adds up to enough evidence.
    private static bool[] SilentDays(FeedDay[] days, double usualRate)
    {
        double Score(FeedDay day) =>
            (day.Actions * Math.Log(SilentShare)) + (usualRate * day.Notifications * (1 - SilentShare));

        var silent = new bool[days.Length];
        for (var first = 0; first < days.Length; first++)
        {
            var sum = 0.0;
            var peak = 0.0;
            var last = first;
            for (var at = first; at < days.Length && (sum += Score(days[at])) > Math.Max(0, peak - Evidence); at++)
            {
                last = sum > peak ? at : last;
                peak = Math.Max(peak, sum);
            }

            if (peak >= Evidence)
            {
                Array.Fill(silent, true, first, last - first + 1);
                first = last;
            }
        }

        return silent;
    }

    private static IEnumerable<FeedGap> Join(FeedDay[] days, Func<FeedDay, bool> isBroken)
    {
        for (var at = 0; at < days.Length; at++)
        {
            var stretch = days.Skip(at).TakeWhile(isBroken).ToList();
            if (stretch.Count > 0)
            {
                yield return new(stretch[0].Region, stretch[0].Date, stretch[^1].Date);
                at += stretch.Count;
            }
        }
    }
}
