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
internal sealed class PricedPolicy(Horizon horizon, SoftmaxParameters softmax, CapPrices capPrices) : RoundedPolicy
{
    private readonly double[]?[] plannedWaitScores = new double[
        horizon.Problem.Timing == Timing.Flexible ? horizon.Problem.Graph.DonorCount : 0
    ][];
    private readonly ConcurrentBag<DonorValueFunction> spareValueFunctions = [];

    public SoftmaxParameters Softmax => softmax;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteChances(in DonorDay donor, Span<double> chances)
    {
        var temperature = Temperature(donor);
        var best = Score(donor, PricesOn(donor.Day), temperature, chances[..^1]);
        ToChances(chances, best, WaitScore(donor, temperature) + (LimitPriceOn(donor.Day) / temperature));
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
            return horizon.FlexibleTurns?.WaitScore(softmax, temperature, donor)
                ?? FlexibleWaitScore(donor, temperature);
        }

        return horizon.MayWait(donor.Day, donor.Recipients) ? 0 : double.NegativeInfinity;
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

    /// <summary>Turns the edges' scores into the softmax's chances. The last place is for no notification.</summary>
    /// <param name="best">The greatest of the edges' scores.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ToChances(Span<double> scores, double best, double noneScore)
    {
        scores[^1] = double.IsNegativeInfinity(best) ? 0 : noneScore;
        var greatest = Math.Max(best, scores[^1]);
        var total = 0.0;
        foreach (ref var score in scores)
        {
            score = score - greatest > -ChoiceProbabilities.NegligibleGap ? Math.Exp(score - greatest) : 0;
            total += score;
        }

        var scale = 1 / total;
        foreach (ref var rate in scores)
        {
            rate *= scale;
        }
    }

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
