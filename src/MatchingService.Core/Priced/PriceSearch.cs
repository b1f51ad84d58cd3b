namespace MatchingService.Core.Priced;

/// <summary>Follows the smoothed dual's minimum from a soft policy to a sharp one, until the bound shows that little is left to gain.</summary>
/// <param name="gapTolerance">The share of the objective by which the bound may exceed it.</param>
internal sealed class PriceSearch(Horizon horizon, Market market, Band band, Budget budget, double gapTolerance)
{
    private const double Sharpening = 3;
    private const double FirstSharpness = 10;
    private const double GreatestSharpness = 1e6;

    /// <summary>Softer policies are too blunt to show whether a row can be met.</summary>
    private const double TellingSharpness = 25;
    private const double GreatestStiffness = 1e7;
    private const double RoughMiss = 1e-2;
    private const double FineMiss = 1e-4;

    private readonly FairnessGoal goal = band.Goal;

    /// <summary>Meets γ at whatever prices it takes, or proves that nothing does.</summary>
    public Solution Meet(double[] premiums) => Follow(premiums, insist: true);

    /// <summary>Comes near γ at capped prices. The bound is then for policies that serve the pressed recipients as well as this one.</summary>
    public Solution Approach(double[] premiums)
    {
        ExcuseBelow(goal.Reach.Most);
        return Follow(premiums, insist: false);
    }

    private Solution Follow(double[] start, bool insist)
    {
        var premiums = Vectors.Of(start.Length, recipient => Math.Clamp(start[recipient], -band.Cap(recipient, -1), band.Cap(recipient, 1)));
        var (sharpness, bound) = (FirstSharpness, double.PositiveInfinity);
        double[]? softer = null;
        while (true)
        {
            var descent = new Descent(horizon, market, band, budget, premiums, sharpness);
            descent.Run(RoughMiss, mostSteps: 12);
            var (gap, giving) = (double.PositiveInfinity, false);
            if (sharpness >= TellingSharpness || budget.IsSpent)
            {
                giving = insist && IsGiving(descent.Premiums);
                if (giving && ProvesOutOfReach(descent.Premiums))
                {
                    return new Solution(descent.Tariff, market.Weights, bound, Verdict.OutOfReach);
                }

                var excusedMore = !insist && ExcuseBelow(market.Weights);
                bound = insist ? Math.Min(bound, Bound(softer is null ? descent.Premiums : Extrapolate(softer, descent.Premiums, 1 / (Sharpening - 1)))) : bound;
                gap = giving || excusedMore ? gap : Gap(descent, insist, ref bound);
            }

            var last = budget.IsSpent || sharpness * Sharpening > GreatestSharpness;
            if (gap <= gapTolerance || last)
            {
                var settled = descent.Run(FineMiss, mostSteps: 40);
                giving = insist && IsGiving(descent.Premiums);
                gap = Gap(descent, insist, ref bound);
                if (last || (gap <= gapTolerance && !giving && (settled || !insist || goal.Violation(market.Weights) <= FairnessGoal.Tolerance)))
                {
                    return new Solution(descent.Tariff, market.Weights, bound, Verdict.Finished);
                }
            }

            if (giving && band.Stiffness < GreatestStiffness)
            {
                band.Stiffness *= 10;
                (premiums, softer) = (descent.Premiums, null);
                continue;
            }

            premiums = softer is null ? descent.Premiums : Extrapolate(softer, descent.Premiums, 1 / Sharpening);
            (softer, sharpness) = (descent.Premiums, sharpness * Sharpening);
        }
    }

    /// <summary>Tightens the bound at the present prices, and returns its distance from the objective as a share.</summary>
    private double Gap(Descent descent, bool insist, ref double bound)
    {
        var objective = market.Weights.Sum();
        if (!insist)
        {
            bound = market.BestValue(descent.Tariff.Prices) - Vectors.Dot(descent.Premiums, market.Weights);
        }
        else if (bound > objective * (1 + gapTolerance))
        {
            bound = Math.Min(bound, Bound(descent.Premiums));
        }

        return objective > 0 ? (bound / objective) - 1 : 0;
    }

    /// <summary>Weak duality: any premiums at all give a bound.</summary>
    private double Bound(double[] premiums)
    {
        var balanced = band.Balanced(premiums);
        return market.BestValue(Descent.Prices(balanced)) + band.Certificate(balanced);
    }

    private bool IsGiving(double[] premiums) => goal.Members.Any(recipient => Math.Abs(band.Slack(recipient, premiums[recipient])) > FineMiss);

    /// <summary>Farkas' lemma: a weighted sum of the rows that even the policy best for it cannot meet.</summary>
    private bool ProvesOutOfReach(double[] premiums)
    {
        var excess = Vectors.Of(premiums.Length, recipient => band.Slack(recipient, premiums[recipient]) * band.Cap(recipient, premiums[recipient]));
        return Refutes(excess) || Refutes(band.Balanced(premiums));

        bool Refutes(double[] rows) => market.BestValue(rows) + band.Certificate(rows) < -1e-6 * Vectors.Dot([.. rows.Select(Math.Abs)], goal.Owed);
    }

    /// <returns>Whether anyone was newly excused.</returns>
    private bool ExcuseBelow(double[] weights)
    {
        var excusedMore = false;
        foreach (var recipient in goal.HasCeiling ? goal.Members : [])
        {
            excusedMore |= goal.Normalized(recipient, weights) < (goal.Gamma * goal.LeastLevel) - (2 * RoughMiss) && band.Excuse(recipient);
        }

        return excusedMore;
    }

    /// <summary>Prices move nearly in a straight line as τ falls.</summary>
    private double[] Extrapolate(double[] softer, double[] sharper, double share) => Vectors.Of(sharper.Length, recipient =>
    {
        var premium = sharper[recipient] + (share * (sharper[recipient] - softer[recipient]));
        return premium * sharper[recipient] > 0 || band.IsEquation(recipient) ? premium : 0;
    });
}

/// <summary>A tariff, the weight Y_v that it gives each recipient over the days ahead, and a bound on their sum.</summary>
internal sealed record Solution(Tariff Tariff, double[] Weights, double Bound, Verdict Verdict);

internal enum Verdict
{
    Finished,
    OutOfReach,
}
