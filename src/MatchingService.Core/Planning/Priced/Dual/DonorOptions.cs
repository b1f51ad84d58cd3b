using System.Numerics;
using System.Runtime.CompilerServices;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// One donor's options in one price period. The recipients who are open throughout enter each day's choice as one
/// option, the pool, so their edges are read once. Options are numbered: the pool, then the other edges, then waiting.
/// </summary>
internal sealed class DonorOptions(PricePeriod period, int maxDegree)
{
    public const int Pool = 0;

    private readonly ChoiceMoments[] moments = new ChoiceMoments[(period.EndDay - period.FirstDay) * (maxDegree + 2)];
    private readonly int[] poolEdges = new int[maxDegree];
    private readonly double[] poolShares = new double[maxDegree + Vector<double>.Count];
    private readonly int[] otherEdges = new int[maxDegree];
    private int poolSize;
    private int others;

    public PricePeriod Period => period;

    /// <summary>The pool's edges that can be chosen.</summary>
    public ReadOnlySpan<int> PoolEdges => poolEdges.AsSpan(0, poolSize);

    /// <summary>The chance of each of those edges, given that the pool is chosen.</summary>
    public ReadOnlySpan<double> PoolShares => poolShares.AsSpan(0, poolSize);

    /// <summary>The edges of options 1 and up.</summary>
    public ReadOnlySpan<int> OtherEdges => otherEdges.AsSpan(0, others);

    /// <summary>The option of not being notified, which is also the number of options before it.</summary>
    public int Wait => others + 1;

    public Span<ChoiceMoments> MomentsOn(int day) => moments.AsSpan((day - period.FirstDay) * (others + 2), others + 2);

    /// <summary>Sorts the edges into the pool and the others, and returns the pool's score: log Σ exp.</summary>
    /// <param name="varies">Whether the weights differ by day, so that nothing can be pooled.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sort(
        in EdgeScores edgeScores,
        ReadOnlySpan<int> recipients,
        ReadOnlySpan<double> weights,
        bool varies
    )
    {
        var openShare = period.OpenShare;
        var scoring = edgeScores;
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
                var score = scoring.Of(recipient, weights[edge]);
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
            DropOthersBelow(best - ChoiceProbabilities.NegligibleGap, edgeScores, recipients, weights);
        }

        return kept == 0 ? 0 : best + Math.Log(ScoresToShares());
    }

    private void DropOthersBelow(
        double least,
        in EdgeScores scores,
        ReadOnlySpan<int> recipients,
        ReadOnlySpan<double> weights
    )
    {
        var kept = 0;
        foreach (var edge in OtherEdges)
        {
            otherEdges[kept] = edge;
            kept += scores.Of(recipients[edge], weights[edge]) > least ? 1 : 0;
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
