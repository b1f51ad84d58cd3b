using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Scenarios;

namespace MatchingService.Simulation.Trials;

/// <summary>
/// One period as it is played, a day at a time. It holds the K-day limit, as the service's database does.
/// </summary>
/// <param name="realization">p̂_vt, each 0 or 1, laid out like <see cref="MatchingProblem.Probability"/>.</param>
internal sealed class Trial(Scenario scenario, double[] realization, ulong seed)
{
    private readonly MatchingProblem problem = scenario.Problem;
    private readonly int[] nextDay = [.. scenario.Problem.FirstDay];
    private readonly bool[] open = Array.ConvertAll(realization, probability => probability == 1);

    /// <summary>Today: the first day that has not been played.</summary>
    public int Day { get; private set; }

    public bool IsOver => Day == problem.Days;

    /// <summary>Y_v so far.</summary>
    public double[] Weights { get; } = new double[scenario.Problem.Graph.RecipientCount];

    /// <summary>Told the donor, the day and the recipient of each notification.</summary>
    public Action<int, int, int>? Notified { get; init; }

    public void PlayToEnd(Policy policy)
    {
        while (!IsOver)
        {
            PlayDay(policy, plannedOn: 0);
        }
    }

    /// <param name="plannedOn">The day that the policy's plan counts from.</param>
    public void PlayDay(Policy policy, int plannedOn)
    {
        var graph = problem.Graph;
        var openToday = open.AsSpan(Day * graph.RecipientCount, graph.RecipientCount);
        for (var donor = 0; donor < nextDay.Length; donor++)
        {
            if (nextDay[donor] != Day)
            {
                continue;
            }

            var edges = new DonorDay(
                donor,
                Day - plannedOn,
                graph.Recipients(donor),
                graph.Weights(donor, Day),
                openToday
            );
            var draws = new Draws(seed, (ulong)donor, Day);
            var choice = policy.Choose(edges, ref draws);
            nextDay[donor] += choice.IsMatch || problem.Timing == Timing.Fixed ? problem.K : 1;
            if (choice.IsMatch)
            {
                Weights[edges.Recipients[choice.Edge]] +=
                    edges.Weights[choice.Edge] * (problem.Multiplicity?[donor] ?? 1);
                Notified?.Invoke(donor, Day, edges.Recipients[choice.Edge]);
            }
        }

        Day++;
    }

    /// <summary>
    /// The days that remain, as the service would see them this morning: today is known, and later days are forecasts.
    /// </summary>
    public MatchingProblem Remaining()
    {
        var recipients = problem.Graph.RecipientCount;
        var tomorrow = (Day + 1) * recipients;
        double[] known = [.. realization.AsSpan(0, tomorrow), .. problem.Probability.AsSpan(tomorrow)];
        return problem with
        {
            Graph = problem.Graph.WeightsVaryByDay ? RemainingGraph() : problem.Graph,
            Days = problem.Days - Day,
            FirstDay = [.. nextDay.Select(day => Math.Min(day, problem.Days) - Day)],
            Probability = known[(Day * recipients)..],
            Normalization = scenario.NormalizationGiven(known),
            HeadStart = [.. Weights],
        };
    }

    private DonationGraph RemainingGraph()
    {
        var graph = problem.Graph;
        var days = problem.Days - Day;
        var edgeRecipient = new int[graph.EdgeCount];
        var weights = new double[days * graph.EdgeCount];
        for (var donor = 0; donor < graph.DonorCount; donor++)
        {
            graph.Recipients(donor).CopyTo(edgeRecipient.AsSpan(graph.FirstEdge(donor)));
            for (var day = 0; day < days; day++)
            {
                graph
                    .Weights(donor, Day + day)
                    .CopyTo(weights.AsSpan((day * graph.EdgeCount) + graph.FirstEdge(donor)));
            }
        }

        int[] edgeStart = [.. Enumerable.Range(0, graph.DonorCount).Select(graph.FirstEdge), graph.EdgeCount];
        return new DonationGraph(graph.RecipientCount, edgeStart, edgeRecipient, weights, days);
    }
}
