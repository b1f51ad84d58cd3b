using System.Numerics;
using System.Runtime.CompilerServices;

namespace MatchingService.Core.Priced;

/// <summary>
/// V_t for one donor, by backward induction from the horizon. Scores and values are in units of the donor's τ.
/// The recipients who are always open enter each day's choice as one option, the pool, so their edges are read once.
/// Options are numbered: the pool, then the other edges, then waiting. One instance serves one thread.
/// </summary>
internal sealed class DonorValueFunction(Horizon horizon, int maxDegree)
{
    public const int Pool = 0;

    /// <summary>
    /// What waiting loses in score on day 0, so that a donor who gains nothing by it is notified today.
    /// </summary>
    private const double WaitPenalty = 20;

    private readonly ChoiceProbabilities choice = new(maxDegree + 2);
    private readonly ChoiceMoments[] moments = new ChoiceMoments[horizon.Problem.Days * (maxDegree + 2)];
    private readonly double[] value = new double[horizon.Problem.Days + horizon.Problem.K];
    private readonly int[] poolEdges = new int[maxDegree];
    private readonly double[] poolShares = new double[maxDegree + Vector<double>.Count];
    private readonly int[] otherEdges = new int[maxDegree];
    private int poolSize;
    private int others;

    public int MaxDegree => maxDegree;

    /// <summary>The pool's edges that can be chosen.</summary>
    public ReadOnlySpan<int> PoolEdges => poolEdges.AsSpan(0, poolSize);

    /// <summary>The chance of each of those edges, given that the pool is chosen.</summary>
    public ReadOnlySpan<double> PoolShares => poolShares.AsSpan(0, poolSize);

    /// <summary>The edges of options 1 and up.</summary>
    public ReadOnlySpan<int> OtherEdges => otherEdges.AsSpan(0, others);

    /// <summary>The option of waiting, which is also the number of options before it.</summary>
    public int Wait => others + 1;

    public Span<ChoiceMoments> MomentsOn(int day) => moments.AsSpan(day * (others + 2), others + 2);

    /// <summary>The score that waiting has on a day: V_{t+1} − V_{t+K}.</summary>
    public double WaitScore(int day) => value[day + 1] - value[day + horizon.Problem.K] - (day == 0 ? WaitPenalty : 0);

    /// <summary>Solves the days from <paramref name="firstDay"/> on, and returns V there.</summary>
    /// <param name="donor">
    /// Whose weights to read for each day, where they vary; negative to keep <paramref name="weights"/> throughout.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(
        double[] prices,
        double temperature,
        ReadOnlySpan<int> recipients,
        ReadOnlySpan<double> weights,
        int firstDay,
        int donor
    )
    {
        var problem = horizon.Problem;
        var varies = donor >= 0 && problem.Graph.WeightsVaryByDay;
        var step = problem.DayStep;
        var inverseTemperature = 1 / temperature;
        choice.Score[Pool] = PoolAlwaysOpen(prices, inverseTemperature, recipients, weights, varies);
        choice.Probability[Pool] = poolSize > 0 ? 1 : 0;
        choice.Probability[Wait] = problem.Timing == Timing.Flexible ? 1 : 0;
        value.AsSpan(problem.Days).Clear();
        var lastDay = firstDay + ((problem.Days - 1 - firstDay) / step * step);
        for (var day = lastDay; day >= firstDay; day -= step)
        {
            var probability = problem.ProbabilityOn(day);
            weights = varies ? problem.Graph.Weights(donor, day) : weights;
            for (var other = 0; other < others; other++)
            {
                var edge = otherEdges[other];
                choice.Score[other + 1] = prices[recipients[edge]] * weights[edge] * inverseTemperature;
                choice.Probability[other + 1] = probability[recipients[edge]];
            }

            choice.Score[Wait] = WaitScore(day);
            value[day] = value[day + problem.K] + choice.Compute(MomentsOn(day));
        }

        return firstDay < problem.Days ? value[firstDay] : 0;
    }

    /// <summary>Sorts the edges into the pool and the others, and returns the pool's score: log Σ exp.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PoolAlwaysOpen(
        double[] prices,
        double inverseTemperature,
        ReadOnlySpan<int> recipients,
        ReadOnlySpan<double> weights,
        bool varies
    )
    {
        var openShare = horizon.OpenShare;
        var scores = poolShares;
        var edges = poolEdges;
        var pooled = 0;
        var best = double.NegativeInfinity;
        others = 0;
        for (var edge = 0; edge < recipients.Length; edge++)
        {
            var recipient = recipients[edge];
            if (openShare[recipient] == 1 && !varies)
            {
                var score = prices[recipient] * weights[edge] * inverseTemperature;
                scores[pooled] = score;
                edges[pooled] = edge;
                pooled++;
                best = double.MaxNative(best, score);
            }
            else if (openShare[recipient] > 0)
            {
                otherEdges[others++] = edge;
            }
        }

        var kept = 0;
        for (var place = 0; place < pooled; place++)
        {
            // Written first and kept by the count, which saves a branch.
            var relative = scores[place] - best;
            scores[kept] = relative;
            edges[kept] = edges[place];
            kept += relative > -ChoiceProbabilities.NegligibleGap ? 1 : 0;
        }

        poolSize = kept;
        if (!varies && kept > 0)
        {
            DropOthersBelow(best - ChoiceProbabilities.NegligibleGap, prices, inverseTemperature, recipients, weights);
        }

        return kept == 0 ? 0 : best + Math.Log(ScoresToShares());
    }

    private void DropOthersBelow(
        double least,
        double[] prices,
        double inverseTemperature,
        ReadOnlySpan<int> recipients,
        ReadOnlySpan<double> weights
    )
    {
        var kept = 0;
        foreach (var edge in OtherEdges)
        {
            otherEdges[kept] = edge;
            kept += prices[recipients[edge]] * weights[edge] * inverseTemperature > least ? 1 : 0;
        }

        others = kept;
    }

    /// <summary>Turns the pool's scores into its softmax, in place, and returns Σ exp(score).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ScoresToShares()
    {
        poolShares.AsSpan(poolSize, Vector<double>.Count).Clear();
        for (var place = 0; place < poolSize; place += Vector<double>.Count)
        {
            Vector.Exp(new Vector<double>(poolShares, place)).CopyTo(poolShares, place);
        }

        var shares = poolShares.AsSpan(0, poolSize);
        var total = 0.0;
        foreach (var share in shares)
        {
            total += share;
        }

        var inverse = 1 / total;
        foreach (ref var share in shares)
        {
            share *= inverse;
        }

        return total;
    }
}
