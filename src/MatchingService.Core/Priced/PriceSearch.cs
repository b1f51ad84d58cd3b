namespace MatchingService.Core.Priced;

/// <summary>Follows the smoothed dual's minimum from a soft policy to a sharp one, until the bound shows that little is left to gain.</summary>
internal sealed class PriceSearch(Horizon horizon, Market market, Band band, Budget budget)
{
    /// <summary>How near a search that only approaches γ brings each row to its target.</summary>
    public const double NearMiss = 1e-3;

    private const double FineMiss = 1e-4;
    private const double RoughMiss = 1e-2;
    private const double FirstSharpness = 30;
    private const double Sharpening = 3;
    private const double GreatestSharpness = 1e6;

    private readonly FairnessGoal goal = band.Goal;
    private double bound = double.PositiveInfinity;

    /// <summary>Meets γ at whatever prices it takes, or proves that nothing does.</summary>
    public Solution Meet(double[] start) => Follow(start, insist: true);

    /// <summary>Comes near γ at capped prices. The bound is then for policies that hold every priced recipient as near its row as this one does.</summary>
    public Solution Approach(double[] start)
    {
        ExcuseStarved(goal.Reach.Most, goal.Members);
        return Follow(start, insist: false);
    }

    private Solution Follow(double[] start, bool insist)
    {
        var premiums = Vectors.Of(start.Length, recipient =>
            Math.Clamp(start[recipient], -band.Cap(recipient, -1), band.Cap(recipient, 1))
        );
        var (sharpness, finalMiss) = (FirstSharpness, insist ? FineMiss : NearMiss);
        double[]? softer = null;
        var (best, bestMiss) = (default(Solution), double.PositiveInfinity);
        while (true)
        {
            var descent = new Descent(horizon, market, band, budget, premiums, sharpness);
            var miss = descent.Run(Math.Clamp(0.5 / sharpness, finalMiss, RoughMiss), mostSteps: 20);
            premiums = descent.Premiums;

            var giving = Giving(premiums);
            if (insist && giving.Length > 0 && ProvesOutOfReach(premiums))
            {
                return new Solution(descent.Tariff, market.Weights, band.Level(premiums), bound, OutOfReach: true);
            }

            if (
                !budget.IsSpent
                && giving.Length > 0
                && (insist ? band.Stiffen() : ExcuseStarved(market.Weights, giving))
            )
            {
                softer = null;
                continue;
            }

            if (insist && softer is not null)
            {
                // The prices that τ = 0 would have give a far tighter bound where weights tie.
                Tighten(Extrapolate(softer, premiums, 1 / (Sharpening - 1)));
            }

            var solution = Judge(descent, insist);
            if (solution.IsWithin(Gap(sharpness)))
            {
                miss = descent.Run(finalMiss, mostSteps: 40);
                solution = Judge(descent, insist);
                if (solution.IsWithin(Gap(sharpness)) && (insist ? goal.IsMetBy(solution.Weights) : miss <= RoughMiss))
                {
                    return solution;
                }
            }

            // A stage that did not settle can be far less fair than the one before it.
            if (best is null || miss <= Math.Max(bestMiss, finalMiss))
            {
                (best, bestMiss) = (solution, miss);
            }

            if (budget.IsSpent || sharpness * Sharpening > GreatestSharpness)
            {
                return insist ? best with { Bound = bound } : best;
            }

            premiums = softer is null ? descent.Premiums : Extrapolate(softer, descent.Premiums, 1 / Sharpening);
            (softer, sharpness) = (descent.Premiums, sharpness * Sharpening);
        }
    }

    /// <summary>The share of the objective by which the bound may exceed it. On a small problem a finer gap is nearly free, up to a point.</summary>
    private double Gap(double sharpness) =>
        PricedPlanner.OptimalGap / (market.EdgeDays < 2_000 && sharpness < 2_000 ? 20 : 2);

    private Solution Judge(Descent descent, bool insist)
    {
        var solution = new Solution(descent.Tariff, market.Weights, band.Level(descent.Premiums), bound);
        if (!insist)
        {
            return solution with
            {
                Bound = market.BestValue(descent.Tariff.Prices) - Vectors.Dot(descent.Premiums, market.Weights),
            };
        }

        return solution.IsWithin(Gap(descent.Tariff.Sharpness))
            ? solution
            : solution with
            {
                Bound = Tighten(descent.Premiums),
            };
    }

    /// <summary>Weak duality: any premiums at all give a bound.</summary>
    private double Tighten(double[] premiums)
    {
        var balanced = band.Balanced(premiums);
        return bound = Math.Min(bound, market.BestValue(Descent.Prices(balanced)) + band.Certificate(balanced));
    }

    private int[] Giving(double[] premiums) =>
        Array.FindAll(goal.Members, recipient => Math.Abs(band.Slack(recipient, premiums[recipient])) > FineMiss);

    /// <summary>Farkas' lemma: a weighted sum of the rows that even the policy best for it cannot meet.</summary>
    private bool ProvesOutOfReach(double[] premiums)
    {
        var excess = Vectors.Of(premiums.Length, recipient =>
            band.Slack(recipient, premiums[recipient]) * band.Cap(recipient, premiums[recipient])
        );
        return Refutes(excess) || Refutes(band.Balanced(premiums));

        bool Refutes(double[] rows) =>
            market.BestValue(rows) + band.Certificate(rows)
            < -1e-6 * Vectors.Dot([.. rows.Select(Math.Abs)], goal.Owed);
    }

    /// <summary>Excuses those whom even the lowest H would not bring inside the band, and says whether any is new.</summary>
    private bool ExcuseStarved(double[] weights, int[] suspects)
    {
        var anyNew = false;
        foreach (var recipient in goal.HasCeiling ? suspects : [])
        {
            anyNew |=
                goal.Normalized(recipient, weights) < (goal.Gamma * goal.LeastLevel) - FineMiss
                && band.Excuse(recipient);
        }

        return anyNew;
    }

    /// <summary>Prices move nearly in a straight line as τ falls.</summary>
    private double[] Extrapolate(double[] softer, double[] sharper, double share) =>
        Vectors.Of(sharper.Length, recipient =>
        {
            var premium = sharper[recipient] + (share * (sharper[recipient] - softer[recipient]));
            return premium * sharper[recipient] > 0 || band.IsEquation(recipient) ? premium : 0;
        });
}
