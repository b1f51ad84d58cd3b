using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MatchingService.Core.Capacity;
using MatchingService.Core.Planning.Priced.Dual;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning.Priced.Policies;

/// <summary>
/// Picks an open recipient with chance ∝ exp(θ w / τ): the greatest θ w, or a draw among those that nearly tie. Under
/// flexible timing or caps, no notification is one more option. It needs only the donor's own edges, so it plays as
/// well for donors that the plan never saw.
/// </summary>
internal sealed class PricedPolicy(Horizon horizon, SoftmaxParameters softmax, CapPrices capPrices) : Policy
{
    private readonly double[]?[] plannedWaitScores = new double[
        horizon.Problem.Timing == Timing.Flexible ? horizon.Problem.Graph.DonorCount : 0
    ][];
    private readonly ConcurrentBag<DonorValueFunction> spareValueFunctions = [];

    public SoftmaxParameters Softmax => softmax;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Choice Choose(in DonorDay donor, ref Draws draws)
    {
        var temperature = Temperature(donor);
        var scores = donor.Degree <= 256 ? stackalloc double[donor.Degree] : new double[donor.Degree];
        var best = Score(donor, PricesOn(donor.Day), temperature, scores);
        if (double.IsNegativeInfinity(best))
        {
            return Choice.None;
        }

        var noneScore = WaitScore(donor, temperature) + (LimitPriceOn(donor.Day) / temperature);
        return Draw(scores, noneScore, Math.Max(best, noneScore), draws.Next());
    }

    public override Rationing Ration(int day, SlotBook book) =>
        new PricedRationing(this, horizon, capPrices, day, book);

    /// <summary>θ by recipient, with the day's slots paid for.</summary>
    public ReadOnlySpan<double> PricesOn(int day) =>
        day < horizon.Problem.Days
            ? softmax.Prices.AsSpan(horizon.CellOf(day, 0), horizon.Recipients)
            : capPrices.Fairness;

    /// <summary>μ_t.</summary>
    public double LimitPriceOn(int day) => day < horizon.Problem.Days ? horizon.LimitPrice(softmax, day) : 0;

    public double Temperature(in DonorDay donor) =>
        donor.Donor != DonorDay.Unplanned && horizon.Problem.Graph.WeightsVaryByDay
            ? horizon.Temperature(softmax, donor.Donor)
            : softmax.Temperature(donor.Recipients, donor.Weights);

    /// <summary>The score of no notification, before μ_t. It is −∞ where that is no option.</summary>
    public double WaitScore(in DonorDay donor, double temperature)
    {
        if (donor.Day >= horizon.Problem.Days)
        {
            return double.NegativeInfinity;
        }

        if (horizon.Problem.Timing == Timing.Flexible)
        {
            return FlexibleWaitScore(donor, temperature);
        }

        return horizon.Caps.LimitBinds(donor.Day) || horizon.MeetsSlots(donor.Day, donor.Recipients)
            ? 0
            : double.NegativeInfinity;
    }

    /// <summary>Writes each edge's score at these prices, which is −∞ for a closed one, and returns the best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Score(in DonorDay donor, ReadOnlySpan<double> prices, double temperature, Span<double> scores)
    {
        var edgeScores = new EdgeScores(prices, donor.Value, temperature);
        var best = double.NegativeInfinity;
        for (var edge = 0; edge < scores.Length; edge++)
        {
            scores[edge] = donor.IsOpen(edge)
                ? edgeScores.Of(donor.Recipients[edge], donor.Weights[edge])
                : double.NegativeInfinity;
            best = double.MaxNative(best, scores[edge]);
        }

        return best;
    }

    /// <summary>Draws from the softmax by inverting its distribution function. The scores are overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Choice Draw(Span<double> scores, double waitScore, double best, double uniform)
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

    public static double Rate(double score) => score > -ChoiceProbabilities.NegligibleGap ? Math.Exp(score) : 0;

    private double FlexibleWaitScore(in DonorDay donor, double temperature)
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
        valueFunction.Solve(softmax, temperature, donor, firstDay);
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
