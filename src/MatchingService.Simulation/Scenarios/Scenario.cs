using MatchingService.Core.Capacity;
using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Simulation.Scenarios;

/// <summary>One whole period to play through: a problem with no head start, and with its m_v filled in.</summary>
internal sealed class Scenario
{
    private readonly double?[]? givenNormalization;
    private readonly double[]? priority;

    /// <param name="problem">Its own normalization is not read: m_v is computed here.</param>
    /// <param name="givenNormalization">
    /// An m_v for some recipients, which then holds whoever turns out to be open.
    /// </param>
    /// <param name="priority">A factor on each recipient's computed m_v.</param>
    /// <param name="calendar">
    /// The visit dates and their slots, which replace the problem's own availability. It must be given where the
    /// problem has values or a daily limit.
    /// </param>
    public Scenario(
        string name,
        MatchingProblem problem,
        IReadOnlyList<string> recipientIds,
        double?[]? givenNormalization = null,
        double[]? priority = null,
        SlotCalendar? calendar = null
    )
    {
        if (problem.HeadStart is not null)
        {
            throw new ArgumentException("A scenario starts with its period, so it has no head start.", nameof(problem));
        }

        this.givenNormalization = givenNormalization;
        this.priority = priority;
        Name = name;
        RecipientIds = recipientIds;
        Calendar = calendar;
        Problem = problem;
        Problem = Given(Availability);
    }

    public string Name { get; }

    /// <summary>What in the scenario is synthetic, for whoever reads its figures.</summary>
    public string? Caveat { get; init; }

    public MatchingProblem Problem { get; }

    public IReadOnlyList<string> RecipientIds { get; }

    /// <summary>Null where the scenario has no visit dates, slots, values or daily limit.</summary>
    public SlotCalendar? Calendar { get; }

    /// <summary>The chance that each recipient is open: by day, or with a calendar by visit date.</summary>
    public double[] Availability => Calendar?.Chance ?? Problem.Probability;

    /// <summary>The problem under other availability, with its m_v.</summary>
    public MatchingProblem Given(double[] availability)
    {
        var problem = Calendar is null
            ? Problem with
            {
                Probability = availability,
            }
            : Problem.WithCalendar(Calendar with { Chance = availability });
        return (problem with { Normalization = NormalizationOf(problem) }).WithOwedWithinSlots();
    }

    /// <summary>
    /// m_v under other availability. Where that is the realization, this is the sum of the <c>rand</c> column in the
    /// service's ledger; where only the first days are realized, it is that column so far plus its forecast.
    /// </summary>
    public double[] NormalizationGiven(double[] probability) => Given(probability).Normalization;

    private double[] NormalizationOf(MatchingProblem problem) =>
        [
            .. CappedRand
                .Weights(problem)
                .Select((exact, recipient) => givenNormalization?[recipient] ?? exact * (priority?[recipient] ?? 1)),
        ];
}
