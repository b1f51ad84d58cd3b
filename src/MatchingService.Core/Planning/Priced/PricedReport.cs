using MatchingService.Core.Planning.Priced.Dual;
using MatchingService.Core.Planning.Priced.Policies;
using MatchingService.Core.Planning.Priced.Solver;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Priced;

/// <summary>Judges a solution by the weights that it gives, and not by the search's own residuals.</summary>
internal static class PricedReport
{
    public static PlanReport Of(FairnessConstraints constraints, Solution solution, CapPrices capPrices)
    {
        var prices = capPrices.OfRecipients();
        var met = !constraints.AnyIsAssessed || constraints.IsMetBy(solution.Weights);
        var status =
            met && solution.MeetsCaps && solution.IsWithin(PriceSearch.OptimalGap) ? PlanStatus.Optimal
            : !met && solution.OutOfReach ? PlanStatus.Unreachable
            : PlanStatus.Stopped;
        var report = new PlanReport(
            status,
            solution.Objective,
            Math.Max(solution.Objective, solution.Bound),
            Seconds: 0
        )
        {
            WorstViolation = met ? 0 : constraints.Violation(solution.Weights),
            Binding = met ? Priced(constraints, prices) : Violated(constraints, solution),
            Prices = prices,
            SlotPrices = capPrices.OfSlots(),
            LimitPrices = capPrices.OfLimit(),
            ExpectedWeights = constraints.WithHeadStart(solution.Weights),
        };
        return status == PlanStatus.Optimal ? report : report with { Warnings = [Warning(constraints, report)] };
    }

    private static string Warning(FairnessConstraints constraints, PlanReport report)
    {
        if (report.WorstViolation == 0)
        {
            return "The search for prices stopped at its limit. "
                + $"Gamma is met, and the weight is within {1 - (report.Objective / report.Bound):0.##%} of the best.";
        }

        var gamma = constraints.Gamma;
        var figure = constraints.HasCeiling ? "proportionality" : "a floor";
        var expects = $"the plan expects {figure} of {gamma - report.WorstViolation:0.###}";
        return report.Status == PlanStatus.Unreachable
            ? $"Gamma {gamma} is out of reach in this period: {expects}. "
                + "Its binding list names the recipients concerned."
            : $"The search for prices stopped at its limit, short of gamma {gamma}: {expects}.";
    }

    /// <summary>Those whose price is not 1, the furthest first.</summary>
    private static int[] Priced(FairnessConstraints constraints, double[] prices) =>
        [
            .. constraints
                .Recipients.Where(recipient => Math.Abs(prices[recipient] - 1) > 1e-3)
                .OrderByDescending(recipient => Math.Abs(prices[recipient] - 1)),
        ];

    /// <summary>Those outside [γH, H], the furthest first. The furthest is listed however near it is.</summary>
    private static int[] Violated(FairnessConstraints constraints, Solution solution)
    {
        var ranked = constraints.LevelSetters.OrderByDescending(Distance).ToArray();
        var others = ranked.Skip(1).TakeWhile(recipient => Distance(recipient) > 2 * PriceSearch.RelaxedTolerance);
        return [ranked[0], .. others];

        double Distance(int recipient)
        {
            var normalized = constraints.Normalized(recipient, solution.Weights);
            return Math.Max(
                (constraints.Gamma * solution.Level) - normalized,
                constraints.HasCeilingOn(recipient) ? normalized - solution.Level : double.NegativeInfinity
            );
        }
    }
}
