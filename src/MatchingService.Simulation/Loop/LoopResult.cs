using MatchingService.Core;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Simulation.Loop;

/// <summary>One week of a closed loop.</summary>
/// <param name="Week">Counted from 1.</param>
/// <param name="Actions">The donors who set out to book because of its notifications, however late.</param>
/// <param name="NewSiteDonors">
/// Of the donors for whom a site that opened late is truly best, the share sent there.
/// </param>
internal sealed record LoopWeek(int Week, int Notifications, int Actions, GainTally Gain, double? NewSiteDonors);

/// <summary>A training and what came of it, or a rollback.</summary>
/// <param name="Day">Counted from 0.</param>
/// <param name="Switched">Whether another model scores from the next day.</param>
internal sealed record LoopDecision(int Day, bool Switched, string Reason);

/// <summary>What one policy won in a simulated blood service, with learning on or off.</summary>
internal sealed record LoopResult(
    PolicySpec Spec,
    bool Learning,
    IReadOnlyList<LoopWeek> Weeks,
    IReadOnlyList<LoopDecision> Decisions,
    WorldTotals Totals
)
{
    /// <summary>Whether it played <c>volume: needed</c>.</summary>
    public bool OnlyNeeded { get; init; }

    public string Label =>
        Spec.Name.ToText()
        + (Spec.UsesGamma ? FormattableString.Invariant($" at γ = {Spec.Gamma}") : "")
        + (OnlyNeeded ? ", as needed" : "")
        + (Learning ? ", learning" : ", starter model");

    /// <summary>Null where there was no gain to attain.</summary>
    public double? Share => ShareOf(GainTally.Sum(Weeks.Select(week => week.Gain)));

    public static double? ShareOf(GainTally gain) => gain.Best > gain.Rand ? gain.Share : null;
}

/// <summary>All that was played in one simulated blood service.</summary>
/// <param name="Usual">The policy <c>usual</c>, which every other is compared with.</param>
internal sealed record LoopRun(WorldOptions World, int Days, IReadOnlyList<LoopResult> Results, LoopResult Usual);
