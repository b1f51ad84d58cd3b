using MatchingService.Core.Planning.Priced.Dual;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Priced.Solver;

/// <summary>
/// When one search must stop. It counts work and never reads a clock, so the same input gives the same plan however
/// busy the cores are.
/// </summary>
internal sealed class WorkBudget(SmoothDual dual, PlanOptions options)
{
    private const int Evaluations = 400;
    private const int ReserveEvaluations = 150;

    private int left = Evaluations;

    public bool IsOnReserve { get; private set; }

    public bool IsSpent => left <= 0 || (!IsOnReserve && IsOverLimit(dual, options));

    /// <summary>Whether the plan's searches together have done what an idle core does in the time limit.</summary>
    public static bool IsOverLimit(SmoothDual dual, PlanOptions options) => dual.Work >= options.TimeLimit;

    /// <summary>Grants the evaluations that are kept for meeting γ, which the time limit does not cut.</summary>
    public void OpenReserve() => (IsOnReserve, left) = (true, ReserveEvaluations);

    public void Spend()
    {
        options.Cancellation.ThrowIfCancellationRequested();
        left--;
    }
}
