using MatchingService.Core.Fairness;
using MatchingService.Core.Planning;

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
    public Scenario(
        string name,
        MatchingProblem problem,
        IReadOnlyList<string> recipientIds,
        double?[]? givenNormalization = null,
        double[]? priority = null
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
        Problem = problem with { Normalization = NormalizationOf(problem) };
    }

    public string Name { get; }

    /// <summary>What in the scenario is synthetic, for whoever reads its figures.</summary>
    public string? Caveat { get; init; }

    public MatchingProblem Problem { get; }

    public IReadOnlyList<string> RecipientIds { get; }

    /// <summary>
    /// m_v under other availability. Where that is the realization, this is the sum of the <c>rand</c> column in the
    /// service's ledger; where only the first days are realized, it is that column so far plus its forecast.
    /// </summary>
    public double[] NormalizationGiven(double[] probability) =>
        NormalizationOf(Problem with { Probability = probability });

    private double[] NormalizationOf(MatchingProblem problem) =>
        [
            .. Normalization
                .Exact(problem)
                .Select((exact, recipient) => givenNormalization?[recipient] ?? exact * (priority?[recipient] ?? 1)),
        ];
}
