namespace MatchingService.Core.Policies;

/// <summary>
/// The pre-match of <c>nadapopt</c> where it is open, and otherwise <c>randmax</c> at the same γ. It matches at least
/// as much as <c>nadapopt</c> and gives up its guarantee of fairness.
/// </summary>
internal sealed class AdaptMatch(PreMatchTable table, double gamma) : PreMatchPolicy(table, gamma)
{
    protected override bool Adapts => true;
}
