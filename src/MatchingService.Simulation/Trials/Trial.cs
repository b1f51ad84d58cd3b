using MatchingService.Core.Capacity;
using MatchingService.Core.Day;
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
        var recipients = problem.Graph.RecipientCount;
        var calendar = Slots?.Ahead
            ?? SlotCalendar.WithoutSlots(1, realization[(Day * recipients)..((Day + 1) * recipients)]);
        var chosen = new Chooser([new(policy, Day - plannedOn)], calendar, (int?)problem.DailyLimit, seed, Day).Play(
            Array.ConvertAll(due, donor => new DueDonor((ulong)donor)
            {
                PlanIndex = donor,
                Value = problem.Value?[donor] ?? 1,
            }),
            place => problem.Graph.EdgesOf(due[place], Day)
        );
        foreach (var invitation in chosen.Invitations)
        {
            Notify(due[invitation.Donor], invitation.Recipient, invitation.Weight);
        }

        Slots?.EndDay(chosen.Book);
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
            Graph = problem.Graph.From(Day),
            Days = problem.Days - Day,
            FirstDay = [.. nextDay.Select(day => Math.Min(day, problem.Days) - Day)],
            Probability = known[(Day * recipients)..],
            Normalization = scenario.NormalizationGiven(known),
            HeadStart = [.. Weights],
            LostSlots = Slots?.Lost(),
        };
        return Slots is null ? remaining : remaining.WithCalendar(Slots.Ahead with { Chance = remaining.Probability });
    }

    private void Notify(int donor, int recipient, double weight)
    {
        var ofAll = weight * (problem.Multiplicity?[donor] ?? 1);
        Weights[recipient] += ofAll;
        Value += ofAll * (problem.Value?[donor].At(recipient) ?? 1);
        nextDay[donor] += problem.GapOf(donor);
        Notified?.Invoke(donor, Day, recipient);
    }
}
