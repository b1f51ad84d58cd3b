using MatchingService.Core.Planning;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planners;

/// <summary>What solving one of the paper's programs gives.</summary>
internal sealed record PreMatchPlan(PreMatchTable Table, PlanReport Report);
