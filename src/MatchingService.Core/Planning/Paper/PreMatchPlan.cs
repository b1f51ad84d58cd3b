using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning.Paper;

/// <summary>What solving one of the paper's programs gives.</summary>
internal sealed record PreMatchPlan(PreMatchTable Table, PlanReport Report);
