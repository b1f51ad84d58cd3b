using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Paper;

/// <summary>
/// One variable: an edge on a day. It lies between 0 and Limit, and each unit gives its recipient the weight Gain.
/// </summary>
internal readonly record struct EdgeDay(int Recipient, double Gain, double Limit);

/// <summary>
/// A day on which a donor may be notified. It owns the variables from First up to, not including, End.
/// </summary>
internal readonly record struct Slot(int Donor, int Day, int First, int End);

/// <summary>
/// The paper's programs, which differ only in what a variable means: maximise the matched weight, with one
/// notification for each donor's slot or window of K days, and with γH ≤ s_v ≤ H for each recipient.
/// </summary>
internal sealed class EdgeProgram
{
    private EdgeProgram(MatchingProblem problem, double gamma, bool ofPreMatches)
    {
        var graph = problem.Graph;
        var slots = new List<Slot>();
        var variables = new List<EdgeDay>();
        for (var donor = 0; donor < graph.DonorCount; donor++)
        {
            for (var day = problem.FirstDay[donor]; day < problem.Days; day += problem.StepOf(donor))
            {
                if (problem.CadenceOf(donor).IsOff(day))
                {
                    continue;
                }

                var first = variables.Count;
                var recipients = graph.Recipients(donor);
                for (var edge = 0; edge < recipients.Length; edge++)
                {
                    var p = problem.ProbabilityOn(day)[recipients[edge]];
                    var weight = graph.Weights(donor, day)[edge] * (problem.Multiplicity?[donor] ?? 1);
                    if (p * weight != 0)
                    {
                        variables.Add(
                            ofPreMatches
                                ? new EdgeDay(recipients[edge], p * weight, 1)
                                : new EdgeDay(recipients[edge], weight, p)
                        );
                    }
                }

                if (variables.Count > first)
                {
                    slots.Add(new Slot(donor, day, first, variables.Count));
                }
            }
        }

        Problem = problem;
        Gamma = gamma;
        Slots = [.. slots];
        Variables = [.. variables];
        Constrained =
            gamma > 0
                ?
                [
                    .. Enumerable
                        .Range(0, graph.RecipientCount)
                        .Where(recipient => problem.Normalization[recipient] > 0),
                ]
                : [];
        Unit = variables.Count == 0 ? 1 : variables.Average(variable => variable.Gain);
        if (!double.IsFinite(Unit))
        {
            throw new ArgumentException("a weight or a probability is not a finite number");
        }
    }

    public MatchingProblem Problem { get; }

    public double Gamma { get; }

    /// <summary>In order of donor, then of day.</summary>
    public Slot[] Slots { get; }

    public EdgeDay[] Variables { get; }

    /// <summary>The recipients that have fairness rows.</summary>
    public int[] Constrained { get; }

    /// <summary>
    /// The mean gain. Solvers count weight in this unit, so their tolerances mean the same at any scale.
    /// </summary>
    public double Unit { get; }

    /// <summary>In x_et ≤ p_vt, the chance that an edge is matched.</summary>
    public static EdgeProgram OfMatches(MatchingProblem problem, double gamma) =>
        new(problem, gamma, ofPreMatches: false);

    /// <summary>In y_et ≤ 1, the chance that an edge is pre-matched.</summary>
    public static EdgeProgram OfPreMatches(MatchingProblem problem, double gamma) =>
        new(problem, gamma, ofPreMatches: true);

    /// <summary>Each recipient's weight at the end of the period, if the values are played at this scale.</summary>
    public double[] ExpectedWeights(double[] values, double scale = 1)
    {
        double[] weights = [.. Problem.HeadStart ?? new double[Problem.Graph.RecipientCount]];
        for (var variable = 0; variable < values.Length; variable++)
        {
            weights[Variables[variable].Recipient] += scale * values[variable] * Variables[variable].Gain;
        }

        return weights;
    }

    public double Objective(double[] values) =>
        values.Select((value, variable) => value * Variables[variable].Gain).Sum();
}
