using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Trials;

namespace MatchingService.Simulation.Reports;

/// <summary>
/// One policy's results in order of γ. Each has a shape as well as a colour, so plots read in grey too.
/// </summary>
internal sealed record Series(string Label, string Colour, string Shape, IReadOnlyList<PolicyResult> Results)
{
    /// <summary>
    /// Leaves out results with no fairness to plot, and those in which <c>randmax</c> stood in for the policy.
    /// </summary>
    public static List<Series> Of(IEnumerable<PolicyResult> results) =>
        [
            .. results
                .Where(result => result.Fairness is not null && result.Plan?.Status != PlanStatus.Fallback)
                .GroupBy(ResultTable.Label)
                .Select(policy => Styled(policy.Key, [.. policy.OrderBy(result => result.Spec.Gamma)])),
        ];

    public string Marker(double x, double y, string? tooltip = null) =>
        $"""<path class="marker" transform="translate({x:0.#} {y:0.#})" d="{Shape}" stroke="{Colour}">"""
        + $"<title>{tooltip ?? Label}</title></path>";

    private static Series Styled(string label, PolicyResult[] results)
    {
        var (colour, shape) = results[0].Spec switch
        {
            { Name: PolicyName.Max } => ("#d1352b", "M-6.5 0a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0"),
            { Name: PolicyName.Rand } => ("#1668c1", "M-5-5 5 5M-5 5 5-5"),
            { Name: PolicyName.Usual } => ("#b5338a", "M-4.5-4.5h9v9h-9z"),
            { Name: PolicyName.RandMax } => ("#7b8794", "M-3-3h6v6h-6z"),
            { Name: PolicyName.NAdapLp } => ("#8c5a2b", "M-4-3h8L0 4z"),
            { Name: PolicyName.NAdapOpt } => ("#0e9aa7", "M-4 3h8L0-4z"),
            { Name: PolicyName.AdaptMatch } => ("#1b8a3f", "M-4.5 0h9M0-4.5v9"),
            { Name: PolicyName.Priced, Fairness: FairnessMode.Proportional } => ("#7a3db8", "M-4 0 0-4 4 0 0 4z"),
            { Name: PolicyName.Priced } => ("#e08600", "M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0"),
            _ => ("#1f2933", "M-3-4v8L4 0z"),
        };
        return new Series(label, colour, shape, results);
    }
}
