using MatchingService.Core.Day;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Scenarios;

namespace MatchingService.Simulation.Trials;

/// <summary>
/// One period as it is played, a day at a time. It holds the K-day limit, as the service's database does.
/// </summary>
/// <param name="realization">p̂_vt, each 0 or 1, laid out like <see cref="Scenario.Availability"/>.</param>
internal sealed class Trial(Scenario scenario, double[] realization, ulong seed)
{
    private readonly MatchingProblem problem = scenario.Problem;
    private readonly int[] nextDay = [.. scenario.Problem.FirstDay];
    private readonly bool[] open = Array.ConvertAll(realization, probability => probability == 1);

    /// <summary>Today: the first day that has not been played.</summary>
    public int Day { get; private set; }

    /// <summary>The slots as this trial fills them; null for a scenario with no calendar.</summary>
    public TrialSlots? Slots { get; } =
        scenario.Calendar is { } calendar ? new TrialSlots(calendar, realization) : null;

    /// <summary>Σ value × weight so far.</summary>
    public double Value { get; private set; }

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
        int[] due = [.. Enumerable.Range(0, nextDay.Length).Where(donor => nextDay[donor] == Day)];
        if (Slots is null)
        {
            PlayEachAlone(due, policy, Day - plannedOn);
        }
        else
        {
            PlayUnderCaps(due, new ArmPolicy(policy, Day - plannedOn), Slots);
        }

        foreach (var donor in due)
        {
            nextDay[donor] += nextDay[donor] == Day ? problem.StepOf(donor) : 0;
        }

        Day++;
    }

    /// <summary>
    /// The days that remain, as the service would see them this morning: today is known, and later days are forecasts.
    /// </summary>
    public MatchingProblem Remaining()
    {
        var recipients = problem.Graph.RecipientCount;
        var tomorrow = (Day + (scenario.Calendar?.VisitDays ?? 1)) * recipients;
        double[] known = [.. realization.AsSpan(0, tomorrow), .. scenario.Availability.AsSpan(tomorrow)];
        var remaining = problem with
        {
            Graph = problem.Graph.WeightsVaryByDay ? RemainingGraph() : problem.Graph,
            Days = problem.Days - Day,
            FirstDay = [.. nextDay.Select(day => Math.Min(day, problem.Days) - Day)],
            Probability = known[(Day * recipients)..],
            Normalization = scenario.NormalizationGiven(known),
            HeadStart = [.. Weights],
            LostSlots = Slots?.Lost(),
        };
        return Slots is null ? remaining : remaining.WithCalendar(Slots.Ahead with { Chance = remaining.Probability });
    }

    private void PlayEachAlone(int[] due, Policy policy, int planDay)
    {
        var graph = problem.Graph;
        var openToday = open.AsSpan(Day * graph.RecipientCount, graph.RecipientCount);
        foreach (var donor in due)
        {
            var edges = new DonorDay(donor, planDay, graph.Recipients(donor), graph.Weights(donor, Day), openToday);
            var draws = new Draws(seed, (ulong)donor, Day);
            if (policy.Choose(edges, ref draws) is { IsMatch: true } choice)
            {
                Notify(donor, edges.Recipients[choice.Edge], edges.Weights[choice.Edge]);
            }
        }
    }

    private void PlayUnderCaps(int[] due, ArmPolicy policy, TrialSlots slots)
    {
        var today = new CappedDay
        {
            Donors = Array.ConvertAll(due, donor => new DueDonor((ulong)donor)
            {
                PlanIndex = donor,
                Value = problem.Value?[donor] ?? 1,
            }),
            EdgesOf = places => places.Select(place => problem.Graph.EdgesOf(due[place], Day)),
            Calendar = slots.Ahead,
            DailyLimit = (int?)problem.DailyLimit,
            Seed = seed,
            DayNumber = Day,
        };
        var admitted = today.Play([policy]);
        foreach (var invitation in admitted.Invitations)
        {
            Notify(due[invitation.Donor], invitation.Recipient, invitation.Weight);
        }

        slots.EndDay(admitted.Book);
    }

    private void Notify(int donor, int recipient, double weight)
    {
        var ofAll = weight * (problem.Multiplicity?[donor] ?? 1);
        Weights[recipient] += ofAll;
        Value += ofAll * (problem.Value?[donor] ?? 1);
        nextDay[donor] += problem.GapOf(donor);
        Notified?.Invoke(donor, Day, recipient);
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
