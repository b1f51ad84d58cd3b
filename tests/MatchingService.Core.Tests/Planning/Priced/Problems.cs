using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Priced;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning.Priced;

internal static class Problems
{
    /// <param name="weight">Of a donor, a recipient and a day; NaN where there is no edge.</param>
    /// <param name="probability">Of a day and a recipient.</param>
    public static MatchingProblem Of(
        int donors,
        int recipients,
        Func<int, int, int, double> weight,
        int days = 1,
        int k = 1,
        Timing timing = Timing.Fixed,
        Func<int, int, double> probability = null,
        int weightDays = 1
    )
    {
        var all = Enumerable
            .Range(0, donors)
            .SelectMany(donor =>
                Enumerable
                    .Range(0, recipients)
                    .Select(recipient =>
                        (
                            Donor: donor,
                            Recipient: recipient,
                            Weights: Enumerable
                                .Range(0, weightDays)
                                .Select(day => weight(donor, recipient, day))
                                .ToArray()
                        )
                    )
            );
        var edges = all.Where(edge => !edge.Weights.Any(double.IsNaN)).ToArray();
        var edgeStart = new int[donors + 1];
        Array.ForEach(edges, edge => edgeStart[edge.Donor + 1]++);
        for (var donor = 0; donor < donors; donor++)
        {
            edgeStart[donor + 1] += edgeStart[donor];
        }

        double[] weights =
        [
            .. Enumerable.Range(0, weightDays).SelectMany(day => edges.Select(edge => edge.Weights[day])),
        ];
        var problem = new MatchingProblem
        {
            Graph = new DonationGraph(
                recipients,
                edgeStart,
                [.. edges.Select(edge => edge.Recipient)],
                weights,
                weightDays
            ),
            Days = days,
            K = k,
            Timing = timing,
            FirstDay = [.. Enumerable.Range(0, donors).Select(donor => donor % k)],
            Probability =
            [
                .. Enumerable
                    .Range(0, days * recipients)
                    .Select(cell => probability?.Invoke(cell / recipients, cell % recipients) ?? 1),
            ],
        };
        return problem with { Normalization = Normalization.Exact(problem) };
    }

    /// <summary>
    /// Small enough to list every availability outcome. Seeds vary the timing, ties, gaps in the graph and a recipient
    /// of tiny weights.
    /// </summary>
    public static MatchingProblem Tiny(int seed)
    {
        var random = new Random(seed);
        var (recipients, days, density) = (random.Next(2, 5), random.Next(1, 7), 0.4 + (0.6 * random.NextDouble()));
        var (tied, firstScale, varying) = (random.Next(2) == 0, random.Next(4) == 0 ? 1e-3 : 1, random.Next(5) == 0);
        var alwaysOpen = Enumerable.Range(0, recipients).Select(_ => random.Next(3) == 0).ToArray();
        double[] forecasts = [0, 0.1, 0.5, 0.9, 1];
        double Weight(int donor, int recipient, int day) =>
            day == 0 && random.NextDouble() > density
                ? double.NaN
                : (tied ? 0.01 * random.Next(1, 3) : 0.001 + (0.05 * random.NextDouble()))
                    * (recipient == 0 ? firstScale : 1);
        return Of(
            random.Next(1, 7),
            recipients,
            Weight,
            days,
            random.Next(1, 4),
            (Timing)random.Next(2),
            (_, recipient) => alwaysOpen[recipient] ? 1 : forecasts[random.Next(forecasts.Length)],
            varying ? days : 1
        );
    }

    /// <summary>
    /// Recipients on a ring, and donors who reach the nearest eight. All of a donor's weights tie, but for a step up at
    /// the nearest.
    /// </summary>
    public static MatchingProblem Ring(
        int donors,
        int recipients,
        int seed,
        Timing timing = Timing.Fixed,
        Func<int, int, double> probability = null
    )
    {
        var random = new Random(seed);
        var homes = Enumerable
            .Range(0, donors)
            .Select(_ =>
                (
                    At: (int)(recipients * Math.Pow(random.NextDouble(), 1.3)),
                    Weight: 0.01 + (0.04 * random.NextDouble())
                )
            )
            .ToArray();
        return Of(
            donors,
            recipients,
            (donor, recipient, _) =>
                ((recipient - homes[donor].At + recipients) % recipients) switch
                {
                    0 when recipient % 2 == 0 => 1.4 * homes[donor].Weight,
                    < 8 => homes[donor].Weight,
                    _ => double.NaN,
                },
            days: 14,
            k: 7,
            timing,
            probability
        );
    }

    /// <summary>
    /// The second half of a period in whose first half each recipient got this share of what <c>rand</c> gives.
    /// </summary>
    public static MatchingProblem HalfPlayed(this MatchingProblem problem, Func<int, double> share) =>
        problem with
        {
            Normalization = [.. problem.Normalization.Select(owed => 2 * owed)],
            HeadStart = [.. problem.Normalization.Select((owed, recipient) => owed * share(recipient))],
        };

    public static Plan Plan(
        this MatchingProblem problem,
        double gamma,
        FairnessMode mode = FairnessMode.Proportional,
        PlanOptions options = null
    ) =>
        PricedPlanner.Plan(
            new PolicySpec(PolicyName.Priced, gamma, Fairness: mode),
            problem,
            options ?? new PlanOptions()
        );

    public static double Fairness(
        this MatchingProblem problem,
        double[] weights,
        FairnessMode mode = FairnessMode.Proportional
    ) =>
        FairnessScore.Of(weights, problem.Normalization) is not { } score ? 1
        : mode == FairnessMode.Floor ? score.Floor
        : score.Proportionality;

    /// <summary>Every set of the donor's edges that may be open on a day, as a bit mask with its chance.</summary>
    public static IEnumerable<(int Open, double Chance)> Outcomes(this MatchingProblem problem, int donor, int day) =>
        Outcomes([
            .. problem.Graph.Recipients(donor).ToArray().Select(recipient => problem.ProbabilityOn(day)[recipient]),
        ]);

    public static IEnumerable<(int Open, double Chance)> Outcomes(double[] probability) =>
        Enumerable
            .Range(0, 1 << probability.Length)
            .Select(open =>
                (
                    Open: open,
                    Chance: probability
                        .Select((p, edge) => (open >> edge & 1) == 1 ? p : 1 - p)
                        .Aggregate(1.0, (all, one) => all * one)
                )
            )
            .Where(outcome => outcome.Chance > 0);
}
