using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning.Problem;

/// <summary>
/// A policy ready to play, with the account of its program. A policy that solves nothing has no report.
/// </summary>
internal sealed record Plan(Policy Policy, PlanReport? Report)
{
    /// <summary>
    /// What to store of one of the paper's plans: <c>Planner.Restore</c> makes the policy from it again.
    /// </summary>
    public PreMatchTable? PreMatches { get; init; }
}

/// <summary>Why a planner stopped, and how good its answer is known to be.</summary>
/// <param name="Objective">
/// The expected weight of the days ahead, before any α. <c>priced</c> counts a_u × weight.
/// </param>
/// <param name="Bound">No solution of the program has a greater objective.</param>
internal sealed record PlanReport(PlanStatus Status, double Objective, double Bound, double Seconds)
{
    /// <summary>How far the plan's expected fairness falls short of γ; 0 where γ is met.</summary>
    public double WorstViolation { get; init; }

    /// <summary>The recipients whose fairness constraints hold the objective down, or put γ out of reach.</summary>
    public int[] Binding { get; init; } = [];

    /// <summary>The α that <c>nadaplp</c> plays with.</summary>
    public double? Alpha { get; init; }

    /// <summary>
    /// Whether the α asked for was too large for the solution, so that <see cref="Alpha"/> is the largest valid one.
    /// </summary>
    public bool AlphaWasLowered { get; init; }

    /// <summary>θ_v under <c>priced</c>; 1 is neutral.</summary>
    public double[]? Prices { get; init; }

    /// <summary>
    /// λ_vd under <c>priced</c>: what one more slot would add to the objective, laid out like the calendar. It is 0
    /// for a date without slots, and null where no date has any.
    /// </summary>
    public double[]? SlotPrices { get; init; }

    /// <summary>μ_t under <c>priced</c>: what one more notification would add on each day; null for no limit.</summary>
    public double[]? LimitPrices { get; init; }

    /// <summary>Each recipient's expected weight at the end of the period, head start included.</summary>
    public double[]? ExpectedWeights { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>How planning ended, from best to worst.</summary>
internal enum PlanStatus
{
    /// <summary>γ is met and the objective is within tolerance of the bound.</summary>
    Optimal,

    /// <summary>The search hit its limit. The gap and the violation say how near it came.</summary>
    Stopped,

    /// <summary>No policy can meet γ; the plan comes as near as it can.</summary>
    Unreachable,

    /// <summary>There is no plan, and <c>randmax</c> plays at the same γ.</summary>
    Fallback,
}
