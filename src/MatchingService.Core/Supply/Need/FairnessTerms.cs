using MatchingService.Core.Fairness;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Supply.Need;

/// <summary>The fairness that the day's policies promise, and where each recipient stands in the period.</summary>
internal sealed class FairnessTerms
{
    /// <summary>The part of what γ allows that is used. The rest is left for the policy's luck.</summary>
    private const double UsedLeeway = 0.8;

    /// <summary>A recipient that is 1% outside its band claims this many percent less or more, within limits.</summary>
    private const double LeadGain = 4;

    private const double MostLogChange = 0.7;

    private readonly FairnessMode mode;

    /// <param name="policies">The strictest holds, so that all arms of an experiment get donors alike.</param>
    public FairnessTerms(IEnumerable<PolicySpec> policies, PeriodSoFar soFar, IEnumerable<double> priorities)
    {
        (Gamma, mode) = policies
            .Select(spec =>
                (
                    Gamma: spec.UsesGamma ? spec.Gamma
                    : spec.Name == PolicyName.Rand ? 1
                    : 0,
                    Mode: spec.Fairness
                )
            )
            .MaxBy(one => (one.Gamma > 0 && one.Mode == FairnessMode.Proportional, one.Gamma));
        var small = SmallRecipients.Given(soFar.RegionWeight, soFar.RegionNotifications);
        var received = soFar.Weights.Zip(soFar.Owed, (weight, owed) => owed > 0 ? weight : 0).Sum();
        var level = received > 0 ? received / soFar.Owed.Sum() : 0;
        Leads = [.. soFar.Weights.Zip(soFar.Owed, (weight, owed) => LeadOf(weight, owed, level, small.AverageWeight))];
        Claims =
        [
            .. priorities.Select(
                (priority, at) =>
                    Leads[at] is { } lead && level > 0
                        ? priority * ClaimAfter(lead / ((level * soFar.Owed[at]) + small.Threshold))
                        : priority
            ),
        ];
    }

    public double Gamma { get; }

    /// <summary>By recipient, the weight that it is above its band, or below 0 under it. Null is well inside.</summary>
    public double?[] Leads { get; }

    /// <summary>What each recipient's share is multiplied by: its priority, and more while it is behind.</summary>
    public double[] Claims { get; }

    /// <summary>The least and the most that a recipient may get for each unit that it is owed.</summary>
    /// <param name="level">What the region gets for each.</param>
    public (double Least, double Most) BandAt(double level)
    {
        var half = Math.Sqrt(1 - (UsedLeeway * (1 - Gamma)));
        return Gamma > 0 && mode == FairnessMode.Proportional
            ? (level * half, level / half)
            : (Math.Max(Gamma, level / 100), double.MaxValue);
    }

    private static double ClaimAfter(double lead) =>
        Math.Exp(Math.Clamp(-LeadGain * lead, -MostLogChange, MostLogChange));

    // Messages are whole, so the band loses one at each edge. A small recipient is then held to its middle.
    private double? LeadOf(double weight, double owed, double level, double message)
    {
        if (Gamma == 0 || owed <= 0)
        {
            return null;
        }

        var (least, most) = BandAt(level);
        var (low, high) = ((least * owed) + message, (most * owed) - message);
        return low >= high ? weight - (level * owed)
            : weight < low ? weight - low
            : weight > high ? weight - high
            : null;
    }
}
