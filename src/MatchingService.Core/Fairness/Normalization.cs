using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using MatchingService.Core.Planning.Problem;
using MathNet.Numerics.Integration;

namespace MatchingService.Core.Fairness;

/// <summary>m_v, the weight that <c>rand</c> matches to each recipient in expectation, computed exactly.</summary>
internal static class Normalization
{
    private static readonly ConcurrentDictionary<int, NodeBlock[]> Rules = new();

    /// <summary>m_v over the problem's own days. The head start is not part of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Exact(MatchingProblem problem)
    {
        var graph = problem.Graph;
        var normalization = new double[graph.RecipientCount];
        var chances = new double[graph.RecipientCount];
        var free = new double[problem.Days + problem.LongestGap];
        for (var donor = 0; donor < graph.DonorCount; donor++)
        {
            if (problem.FirstDay[donor] >= problem.Days)
            {
                continue;
            }

            var recipients = graph.Recipients(donor);
            Array.Clear(free);
            free[problem.FirstDay[donor]] = problem.Multiplicity?[donor] ?? 1;
            for (var day = problem.FirstDay[donor]; day < problem.Days; day += problem.StepOf(donor))
            {
                if (free[day] == 0)
                {
                    continue;
                }

                if (problem.CadenceOf(donor).IsOff(day))
                {
                    free[day + problem.StepOf(donor)] += free[day];
                    continue;
                }

                var noneOpen = RandChances(recipients, problem.ProbabilityOn(day), chances);
                var weights = graph.Weights(donor, day);
                for (var edge = 0; edge < recipients.Length; edge++)
                {
                    normalization[recipients[edge]] += free[day] * chances[edge] * weights[edge];
                }

                free[day + problem.GapOf(donor)] += free[day] * (1 - noneOpen);
                free[day + problem.StepOf(donor)] += free[day] * noneOpen;
            }
        }

        return normalization;
    }

    /// <summary>
    /// Writes the chance that <c>rand</c> picks each edge: p_v ∫₀¹ ∏ (1 − p_j + p_j x) dx over the other edges j. The
    /// integrand is a polynomial, so Gauss–Legendre quadrature is exact.
    /// </summary>
    /// <returns>The chance that no recipient is open.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double RandChances(
        ReadOnlySpan<int> recipients,
        ReadOnlySpan<double> probability,
        Span<double> chances
    )
    {
        Span<int> uncertain = recipients.Length <= 256 ? stackalloc int[recipients.Length] : new int[recipients.Length];
        var sure = 0;
        var unsure = 0;
        var noneOpen = 1.0;
        for (var edge = 0; edge < recipients.Length; edge++)
        {
            var p = probability[recipients[edge]];
            noneOpen *= 1 - p;
            chances[edge] = 0;
            sure += p == 1 ? 1 : 0;
            if (p is > 0 and < 1)
            {
                uncertain[unsure++] = edge;
            }
        }

        var chanceIfSure =
            unsure == 0 ? 1.0 / sure : Integrate(recipients, probability, uncertain[..unsure], sure, chances);
        for (var edge = 0; edge < recipients.Length; edge++)
        {
            if (probability[recipients[edge]] == 1)
            {
                chances[edge] = chanceIfSure;
            }
        }

        return noneOpen;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Integrate(
        ReadOnlySpan<int> recipients,
        ReadOnlySpan<double> probability,
        ReadOnlySpan<int> uncertain,
        int sure,
        Span<double> chances
    )
    {
        var chanceIfSure = 0.0;
        foreach (var (nodes, weights) in Rules.GetOrAdd(((sure + uncertain.Length) / 2) + 2, Rule))
        {
            var gap = Vector<double>.One - nodes;
            var product = weights * Power(nodes, sure);
            foreach (var edge in uncertain)
            {
                product *= Vector<double>.One - (gap * probability[recipients[edge]]);
            }

            chanceIfSure += Vector.Sum(product / nodes);
            foreach (var edge in uncertain)
            {
                var p = probability[recipients[edge]];
                chances[edge] += p * Vector.Sum(product / (Vector<double>.One - (gap * p)));
            }
        }

        return chanceIfSure;
    }

    private static Vector<double> Power(Vector<double> factor, int exponent)
    {
        var power = Vector<double>.One;
        for (; exponent > 0; exponent >>= 1, factor *= factor)
        {
            power = (exponent & 1) == 1 ? power * factor : power;
        }

        return power;
    }

    /// <summary>A rule of at least this order whose nodes fill whole vectors.</summary>
    private static NodeBlock[] Rule(int order)
    {
        var lanes = Vector<double>.Count;
        var rule = new GaussLegendreRule(0, 1, (order + lanes - 1) / lanes * lanes);
        return
        [
            .. rule
                .Abscissas.Chunk(lanes)
                .Zip(rule.Weights.Chunk(lanes), (nodes, weights) =>
                    new NodeBlock(new Vector<double>(nodes), new Vector<double>(weights))
                ),
        ];
    }

    /// <summary>One vector of a quadrature rule's nodes, with their weights.</summary>
    private readonly record struct NodeBlock(Vector<double> Nodes, Vector<double> Weights);
}
