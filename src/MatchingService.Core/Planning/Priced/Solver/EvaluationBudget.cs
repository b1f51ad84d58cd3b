using System.Diagnostics;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Priced.Solver;

/// <summary>
/// The stopping criterion: a count of evaluations of the dual, so that the same input gives the same plan. The time
/// limit applies too, but a search seldom reaches it.
/// </summary>
internal sealed class EvaluationBudget(int evaluations, long startTimestamp, PlanOptions options)
{
    private int left = evaluations;

    public bool IsSpent => left <= 0 || Stopwatch.GetElapsedTime(startTimestamp) >= options.TimeLimit;

    public void Spend()
    {
        options.Cancellation.ThrowIfCancellationRequested();
        left--;
    }
}
