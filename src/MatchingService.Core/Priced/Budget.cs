using System.Diagnostics;
using MatchingService.Core.Planning;

namespace MatchingService.Core.Priced;

/// <summary>Limits a search by its count of evaluations, so the same input gives the same plan. The clock is only a safety net.</summary>
internal sealed class Budget(int evaluations, long startTimestamp, PlanOptions options)
{
    private int left = evaluations;

    public bool IsSpent => left <= 0 || Stopwatch.GetElapsedTime(startTimestamp) >= options.TimeLimit;

    public void Spend()
    {
        options.Cancellation.ThrowIfCancellationRequested();
        left--;
    }
}
