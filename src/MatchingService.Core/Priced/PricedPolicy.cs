using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Priced;

/// <summary>
/// Picks an open recipient with chance ∝ exp(θ_v w / τ): the greatest θ_v w, or a draw among those that nearly tie.
/// Under flexible timing waiting is one more option. It needs only the donor's own edges, so it plays as well for
/// donors that the plan never saw.
/// </summary>
internal sealed class PricedPolicy(Horizon horizon, SoftmaxParameters softmax) : Policy
{
    private readonly double[]?[] plannedWaitScores = new double[
        horizon.Problem.Timing == Timing.Flexible ? horizon.Problem.Graph.DonorCount : 0
    ][];
    private readonly ConcurrentBag<DonorValueFunction> spareValueFunctions = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Choice Choose(in DonorDay donor, ref Draws draws)
    {
        var temperature =
            donor.Donor != DonorDay.Unplanned && horizon.Problem.Graph.WeightsVaryByDay
                ? horizon.Temperature(softmax, donor.Donor)
                : softmax.Temperature(donor.Recipients, donor.Weights);
        var scores = donor.Degree <= 256 ? stackalloc double[donor.Degree] : new double[donor.Degree];
        var prices = softmax.Prices;
        var inverseTemperature = 1 / temperature;
        var best = double.NegativeInfinity;
        for (var edge = 0; edge < scores.Length; edge++)
        {
            scores[edge] = donor.IsOpen(edge)
                ? prices[donor.Recipients[edge]] * donor.Weights[edge] * inverseTemperature
                : double.NegativeInfinity;
            best = double.MaxNative(best, scores[edge]);
        }

        if (double.IsNegativeInfinity(best))
        {
            return Choice.None;
        }

        var mayWait = horizon.Problem.Timing == Timing.Flexible && donor.Day < horizon.Problem.Days;
        var waitScore = mayWait ? WaitScore(donor, temperature) : double.NegativeInfinity;
        return Draw(scores, waitScore, Math.Max(best, waitScore), draws.Next());
    }

    /// <summary>Draws from the softmax by inverting its distribution function. The scores are overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Choice Draw(Span<double> scores, double waitScore, double best, double uniform)
    {
        var rates = scores;
        var edgeTotal = 0.0;
        var lastPossible = -1;
        for (var edge = 0; edge < rates.Length; edge++)
        {
            rates[edge] = Rate(scores[edge] - best);
            edgeTotal += rates[edge];
            lastPossible = rates[edge] > 0 ? edge : lastPossible;
        }

        var total = edgeTotal + Rate(waitScore - best);
        var point = uniform * total;
        if (point >= edgeTotal && total > edgeTotal)
        {
            return Choice.None;
        }

        var chosen = 0;
        while (chosen < lastPossible && point >= rates[chosen])
        {
            point -= rates[chosen];
            chosen++;
        }

        return new Choice(chosen, rates[chosen] / total);
    }

    private static double Rate(double score) => score > -ChoiceProbabilities.NegligibleGap ? Math.Exp(score) : 0;

    private double WaitScore(in DonorDay donor, double temperature)
    {
        var planned = donor.Donor != DonorDay.Unplanned;
        if (planned && Volatile.Read(ref plannedWaitScores[donor.Donor]) is { } known)
        {
            return known[donor.Day];
        }

        var valueFunction =
            spareValueFunctions.TryTake(out var spare) && spare.MaxDegree >= donor.Degree
                ? spare
                : new DonorValueFunction(horizon, 2 * donor.Degree);
        var firstDay = planned ? 1 : donor.Day + 1;
        valueFunction.Solve(softmax.Prices, temperature, donor.Recipients, donor.Weights, firstDay, donor.Donor);
        if (planned)
        {
            var everyDay = Vectors.Of(horizon.Problem.Days, valueFunction.WaitScore);
            Volatile.Write(ref plannedWaitScores[donor.Donor], everyDay);
        }

        var score = valueFunction.WaitScore(donor.Day);
        spareValueFunctions.Add(valueFunction);
        return score;
    }
}
