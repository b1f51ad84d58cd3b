using MatchingService.Core.Statistics;

namespace MatchingService.Core.Impact;

/// <summary>
/// The donors on one side of a trial, by intention to treat. One who joins counts from that day. One who opts out or
/// departs after the start stays in, since the messages may be why.
/// </summary>
internal sealed class Side
{
    private const double MostUnseenGap = 0.05;

    private readonly List<GroupTotal> groups;
    private readonly double unseenDays;
    private readonly long uncredited;

    public Side(IEnumerable<GroupDay> counts, TrialDays days)
    {
        var totals = new GroupTotal[Holdout.Groups];
        foreach (var count in counts.Where(count => count.Date <= days.To))
        {
            var isInside = days.Contains(count.Date);
            var daysLeft = (double)days.CountFrom(count.Date);
            var neverInTrial = count.Date < days.Start ? count.Departed : 0;
            var (exposure, prior, events) = totals[count.Group];
            totals[count.Group] = new(
                exposure + ((count.Entered - neverInTrial) * daysLeft),
                prior + count.Prior,
                events + (isInside ? count.Donations : 0)
            );
            unseenDays += (count.Departed - neverInTrial) * daysLeft;
            Donors += count.Entered - (isInside ? 0 : count.Departed);
            if (isInside)
            {
                Donations += count.Donations;
                uncredited += count.Uncredited;
                OptOuts += count.OptOuts;
                Departed += count.Departed;
            }
        }

        groups = [.. totals.Where(total => total.Exposure > 0)];
        DonorDays = groups.Sum(total => total.Exposure);
    }

    /// <summary>Those who were in the region on any of the dates.</summary>
    public long Donors { get; }
    public long Donations { get; }
    public long OptOuts { get; }
    public long Departed { get; }
    public double DonorDays { get; }

    /// <summary>The donations that this side gave in all, beyond what it would have given as the control.</summary>
    /// <param name="controlName">Such as "the held-out donors".</param>
    /// <param name="comparisons">How many intervals must hold together.</param>
    public Effect Against(Side control, string controlName, int comparisons = 1)
    {
        if (groups.Count == 0 || control.groups.Count == 0)
        {
            return Effect.None("one side has no donors.");
        }

        if (control.uncredited == 0)
        {
            return Effect.None(
                $"no donation of {controlName} is known, beyond those credited to a message. "
                    + "Report every donation, whether or not it followed a notification."
            );
        }

        var unseenGap = (unseenDays / DonorDays) - (control.unseenDays / control.DonorDays);
        if (Math.Abs(unseenGap) > MostUnseenGap)
        {
            return Effect.None("one side lost far more donors to erasure or moves, and what they gave is not known.");
        }

        // Those who departed may have stopped giving, or may give unseen. The interval allows for both.
        var unseen = unseenGap * Math.Max(Donations / DonorDays, control.Donations / control.DonorDays);
        var (estimate, low, high) = RateDifference.Of(groups, control.groups, comparisons);
        var daily = new Interval(estimate, low + Math.Min(0, unseen), high + Math.Max(0, unseen));
        return new(daily.Times(DonorDays), WhyNone: null);
    }
}

/// <summary>Extra donations, or else the reason why no figure would be right.</summary>
internal sealed record Effect(Interval? Extra, string? WhyNone)
{
    public static Effect None(string reason) => new(null, $"No verdict: {reason}");
}
