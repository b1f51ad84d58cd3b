using MatchingService.Core.Policies;

namespace MatchingService.Api.Planning;

/// <summary>The policy that one arm plays today, and the plan behind it.</summary>
internal sealed record ArmPlan(Policy Policy, PlanSummary? Summary = null)
{
    /// <summary>Days since the plan was made.</summary>
    public int Day { get; init; }

    /// <summary>Each planned donor's place among the pre-matches.</summary>
    public IReadOnlyDictionary<string, int>? DonorIndex { get; init; }

    /// <summary>What to keep for tomorrow; null for nothing.</summary>
    public StoredPlan? Stored { get; init; }

    /// <summary>The pre-matches of a plan made today.</summary>
    public IReadOnlyList<PlannedDonor> NewDonors { get; init; } = [];

    public int IndexOf(string donorId) => DonorIndex?.GetValueOrDefault(donorId, DonorDay.Unplanned) ?? DonorDay.Unplanned;
}
