using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Fairness;

/// <summary>
/// Exact expectations of Y_v for the policies that notify whenever a recipient is open. Gamma taken from
/// simulated means would read low, because their noise widens the range between recipients.
/// </summary>
internal sealed class ExpectedWeights
{
    private readonly MatchingProblem problem;
    private readonly double gamma;
    private readonly double[] received;
    private readonly double[] probability;
    private readonly double[] chances;

    private ExpectedWeights(MatchingProblem problem, double gamma)
    {
        this.problem = problem;
        this.gamma = gamma;
        received = new double[problem.Graph.RecipientCount];
        chances = new double[problem.Graph.RecipientCount];
        probability = [.. problem.Probability];
    }

    /// <summary>The mean weight of <c>rand</c>'s notifications, with every recipient taken as open.</summary>
    public static double OfOneRandNotification(MatchingProblem problem)
    {
        var weight = 0.0;
        var donors = 0.0;
        for (var donor = 0; donor < problem.Graph.DonorCount; donor++)
        {
            var multiplicity = problem.Multiplicity?[donor] ?? 1;
            foreach (var edge in problem.Graph.Weights(donor, 0))
            {
                weight += multiplicity * edge / problem.Graph.Degree(donor);
            }

            donors += multiplicity;
        }

        return donors > 0 ? weight / donors : 0;
    }

    public static double[] OfMax(MatchingProblem problem) => new ExpectedWeights(problem, gamma: 0).Play(null);

    public static double[] OfAdaptMatch(MatchingProblem problem, PreMatchTable table, double gamma) =>
        new ExpectedWeights(problem, gamma).Play(table);

    private double[] Play(PreMatchTable? table)
    {
        var graph = problem.Graph;
        for (var donor = 0; donor < graph.DonorCount; donor++)
        {
            var free = new double[problem.Days + problem.LongestGap];
            free[Math.Min(problem.FirstDay[donor], problem.Days)] = problem.Multiplicity?[donor] ?? 1;
            for (var day = problem.FirstDay[donor]; day < problem.Days; day += problem.StepOf(donor))
            {
                if (free[day] > 0)
                {
                    var noneOpen = problem.CadenceOf(donor).IsOff(day)
                        ? 1
                        : AddDay(donor, day, free[day], table is null ? [] : table.Of(donor));
                    free[day + problem.GapOf(donor)] += free[day] * (1 - noneOpen);
                    free[day + problem.StepOf(donor)] += free[day] * noneOpen;
                }
            }
        }

        return received;
    }

    /// <returns>The chance that no recipient is open.</returns>
    private double AddDay(int donor, int day, double free, ReadOnlySpan<PreMatch> preMatches)
    {
        var recipients = problem.Graph.Recipients(donor);
        var weights = problem.Graph.Weights(donor, day);
        var today = probability.AsSpan(day * received.Length, received.Length);
        var unmatched = free;
        foreach (var (preMatchDay, recipient, chance) in preMatches)
        {
            if (preMatchDay == day)
            {
                var open = today[recipient];
                received[recipient] += free * chance * open * weights[recipients.IndexOf(recipient)];
                today[recipient] = 0;
                AddRandMax(recipients, weights, today, free * chance * (1 - open));
                today[recipient] = open;
                unmatched -= free * chance;
            }
        }

        AddRandMax(recipients, weights, today, unmatched);
        return Normalization.RandChances(recipients, today, chances);
    }

    private void AddRandMax(
        ReadOnlySpan<int> recipients,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> today,
        double share
    )
    {
        if (share <= 0)
        {
            return;
        }

        AddRand(recipients, weights, today, share * gamma);

        // max is rand among the heaviest edges, then among the next heaviest if all of those are closed, and so on.
        var ranked = recipients.ToArray();
        var rankedWeights = weights.ToArray();
        Array.Sort(rankedWeights, ranked);
        var end = ranked.Length;
        var left = share * (1 - gamma);
        while (end > 0 && left > 0)
        {
            var tied = Array.IndexOf(rankedWeights, rankedWeights[end - 1])..end;
            left *= AddRand(ranked.AsSpan(tied), rankedWeights.AsSpan(tied), today, left);
            end = tied.Start.Value;
        }
    }

    private double AddRand(
        ReadOnlySpan<int> recipients,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> today,
        double share
    )
    {
        var noneOpen = Normalization.RandChances(recipients, today, chances);
        for (var edge = 0; edge < recipients.Length; edge++)
        {
            received[recipients[edge]] += share * chances[edge] * weights[edge];
        }

        return noneOpen;
    }
}
