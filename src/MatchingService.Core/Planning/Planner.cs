using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning;

/// <summary>The one entry to the policies, for the service and the simulator alike.</summary>
internal static class Planner
{
    public static Plan Plan(PolicySpec spec, MatchingProblem problem, PlanOptions options) => spec.Name switch
    {
        _ => new Plan(Myopic(spec), null),
    };

    /// <summary>The policy of an earlier plan, from its <see cref="Plan.PreMatches"/>. It makes the same choices on the same draws.</summary>
    public static Policy Restore(PolicySpec spec, PreMatchTable table) => spec.Name switch
    {
        PolicyName.AdaptMatch => new AdaptMatch(table, spec.Gamma),
        PolicyName.NAdapLp or PolicyName.NAdapOpt or PolicyName.Opt => new PreMatchPolicy(table, spec.Gamma),
        _ => throw new ArgumentException($"{spec.Name.ToText()} has no pre-matches.", nameof(spec)),
    };

    /// <summary><c>rand</c> and <c>max</c> themselves, and <c>randmax</c> at the same γ for every other policy.</summary>
    public static Policy Myopic(PolicySpec spec) => spec.Name switch
    {
        PolicyName.Rand => new Rand(),
        PolicyName.Max => new Max(),
        _ => new RandMax(spec.Gamma),
    };
}
