using System.Collections.Concurrent;
using MatchingService.Core.Planning;
using MathNet.Numerics.Integration;

namespace MatchingService.Core.Fairness;

/// <summary>m_v, the weight that <c>rand</c> matches to each recipient in expectation, computed exactly.</summary>
internal static class Normalization
{
    private static readonly ConcurrentDictionary<int, (double[] Nodes, double[] Weights)> Rules = new();

    /// <summary>m_v over the problem's own days. The head start is not part of it.</summary>
    public static double[] Exact(MatchingProblem problem)
    {
        var graph = problem.Graph;
        var normalization = new double[graph.RecipientCount];
        var chances = new double[graph.RecipientCount];
        var free = new double[problem.Days + problem.K];
        for (var donor = 0; donor < graph.DonorCount; donor++)
        {
            if (problem.FirstDay[donor] >= problem.Days)
            {
                continue;
            }

            var recipients = graph.Recipients(donor);
            Array.Clear(free);
            free[problem.FirstDay[donor]] = problem.Multiplicity?[donor] ?? 1;
            for (var day = problem.FirstDay[donor]; day < problem.Days; day += problem.DayStep)
            {
                if (free[day] == 0)
                {
                    continue;
                }

                var noneOpen = RandChances(recipients, problem.ProbabilityOn(day), chances);
                var weights = graph.Weights(donor, day);
                for (var edge = 0; edge < recipients.Length; edge++)
                {
                    normalization[recipients[edge]] += free[day] * chances[edge] * weights[edge];
                }

                free[day + problem.K] += free[day] * (1 - noneOpen);
                free[day + problem.DayStep] += free[day] * noneOpen;
            }
        }

        return normalization;
    }

    /// <summary>
    /// Writes the chance that <c>rand</c> picks each edge: p_v ∫₀¹ ∏ (1 − p_j + p_j x) dx over the other edges j. The
    /// integrand is a polynomial, so Gauss–Legendre quadrature is exact.
    /// </summary>
    /// <returns>The chance that no recipient is open.</returns>
    public static double RandChances(ReadOnlySpan<int> recipients, ReadOnlySpan<double> probability, Span<double> chances)
    {
        Span<int> uncertain = recipients.Length <= 256 ? stackalloc int[recipients.Length] : new int[recipients.Length];
        var (sure, unsure, noneOpen) = (0, 0, 1.0);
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

        var chanceIfSure = unsure == 0 ? 1.0 / sure : Integrate(recipients, probability, uncertain[..unsure], sure, chances);
        for (var edge = 0; edge < recipients.Length; edge++)
        {
            if (probability[recipients[edge]] == 1)
            {
                chances[edge] = chanceIfSure;
            }
        }

        return noneOpen;
    }

    private static double Integrate(ReadOnlySpan<int> recipients, ReadOnlySpan<double> probability, ReadOnlySpan<int> uncertain, int sure, Span<double> chances)
    {
        var (nodes, weights) = Rules.GetOrAdd(((sure + uncertain.Length) / 2) + 2, static order =>
        {
            var rule = new GaussLegendreRule(0, 1, order);
            return (rule.Abscissas, rule.Weights);
        });

        var chanceIfSure = 0.0;
        for (var node = 0; node < nodes.Length; node++)
        {
            var gap = 1 - nodes[node];
            var product = weights[node] * Math.Pow(nodes[node], sure);
            foreach (var edge in uncertain)
            {
                product *= 1 - (probability[recipients[edge]] * gap);
            }

            chanceIfSure += product / nodes[node];
            foreach (var edge in uncertain)
            {
                var p = probability[recipients[edge]];
                chances[edge] += p * product / (1 - (p * gap));
            }
        }

        return chanceIfSure;
    }
}
