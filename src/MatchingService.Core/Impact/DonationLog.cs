using MatchingService.Core.Learning;

namespace MatchingService.Core.Impact;

/// <summary>
/// Finds where the log of all donations is late or missing. It watches the uncredited donations, since answers to
/// messages may go on arriving by another feed, and would then pass for an effect.
/// </summary>
internal sealed class DonationLog
{
    private const int LongestDelayDays = 14;

    // Sites may close for a long weekend without the service being told.
    private const int LongestClosureDays = 4;

    // A shortfall at the end that is worth no more days than this may be a weekend.
    private const double WeekendDays = 2.5;

    private const double LeastMissing = 20;
    private const double SilentShare = 0.1;
    private const double Evidence = 6.9;
    private const double CompleteShare = 0.85;

    private readonly List<Day> days;
    private readonly double usualRate;

    /// <param name="openDates">Those that donors were invited to, but for holidays. On others, silence says nothing.</param>
    public DonationLog(IEnumerable<GroupDay> counts, TrialDays trial, IReadOnlySet<DateOnly> openDates)
    {
        var totals = new Dictionary<DateOnly, (long Donors, long Donations, long Uncredited)>();
        foreach (var count in counts)
        {
            var (donors, donations, uncredited) = totals.GetValueOrDefault(count.Date);
            totals[count.Date] = (
                donors + count.Entered - count.Departed,
                donations + count.Donations,
                uncredited + count.Uncredited
            );
        }

        days =
        [
            .. openDates
                .Where(trial.Contains)
                .Order()
                .Select(date => new Day(
                    date,
                    totals.Where(total => total.Key <= date).Sum(total => total.Value.Donors),
                    totals.GetValueOrDefault(date).Donations,
                    totals.GetValueOrDefault(date).Uncredited
                )),
        ];
        usualRate = (double)days.Sum(day => day.Uncredited) / Math.Max(1, days.Sum(day => day.Donors));
    }

    /// <summary>The first of the latest days whose donations have clearly not all arrived; null for none.</summary>
    public DateOnly? LateFrom(DateOnly today) => LateDays(today) is [var first, ..] ? first.Date : null;

    /// <summary>Why the log cannot be trusted for these dates; null where it can.</summary>
    public string? Fault(DateOnly today)
    {
        var feed = days.ConvertAll(day => new FeedDay("", day.Date, day.Donors, day.Uncredited, IsMature: true));
        if (FeedGaps.Find(feed, lateDays: 0).Find(IsMissing) is { } gap)
        {
            return $"the log of all donations is missing from {gap.From:O} to {gap.To:O}. Load it, or ask for other dates.";
        }

        var late = LateDays(today);
        return late.Count > 0 && Missing(late) > WeekendDays * usualRate * late[0].Donors
            ? $"donations from {late[0].Date:O} on are still arriving. Wait for them, or ask for earlier dates."
            : null;
    }

    private bool IsMissing(FeedGap gap)
    {
        var silent = days.FindAll(day => day.Date >= gap.From && day.Date <= gap.To);
        var credited = silent.Sum(day => day.Donations - day.Uncredited);

        // The usual rate is taken from the other days, so that a long gap does not hide itself.
        var others = days.Except(silent).ToList();
        var rate = (double)others.Sum(day => day.Uncredited) / Math.Max(1, others.Sum(day => day.Donors));
        var expected = rate * silent.Sum(day => day.Donors);
        return expected >= LeastMissing
            && silent.Sum(day => day.Uncredited) <= SilentShare * expected
            && (silent.Count > LongestClosureDays || credited >= LeastMissing);
    }

    private double Missing(List<Day> some) => some.Sum(day => (usualRate * day.Donors) - day.Uncredited);

    // The last stretch with the greatest Poisson log likelihood ratio for a lower rate.
    private List<Day> LateDays(DateOnly today)
    {
        var (best, first) = (Evidence, days.Count);
        var (expected, seen) = (0.0, 0.0);
        for (var at = days.Count - 1; at > 0 && days[at].Date > today.AddDays(-LongestDelayDays); at--)
        {
            expected += usualRate * days[at].Donors;
            seen += days[at].Uncredited;
            var ratio = expected - seen + (seen > 0 ? seen * Math.Log(seen / expected) : 0);
            if (seen < CompleteShare * expected && ratio > best)
            {
                (best, first) = (ratio, at);
            }
        }

        return days[first..];
    }

    private sealed record Day(DateOnly Date, long Donors, long Donations, long Uncredited);
}
