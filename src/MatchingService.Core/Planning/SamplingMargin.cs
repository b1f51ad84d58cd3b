using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MathNet.Numerics.Distributions;

namespace MatchingService.Core.Planning;

/// <summary>
/// How far inside its limits a sampled plan keeps each recipient. A day's real donors give it more or less than the
/// sample did. Later days make up for that, so the margin covers the error that comes too late to be made up for.
/// </summary>
/// <remarks>docs/priced-method.md derives it.</remarks>
internal static class SamplingMargin
{
    /// <summary>The chance that any recipient's error passes its margin on one side.</summary>
    private const double Risk = 0.05;

    /// <summary>Later days are counted on to move this share of what they owe, in either direction.</summary>
    private const double Correctable = 0.5;

    /// <summary>
    /// Adds these margins where a period's first plan is made on a sample, and else a <see cref="RoundingMargin"/>. The
    /// period's last days may fit whole. They keep their margins, so that the limits do not move.
    /// </summary>
    /// <param name="donors">All of the region's.</param>
    public static MatchingProblem WithMargins(
        this MatchingProblem problem,
        int donors,
        int periodDays,
        int sampleSize = PlanSample.UsualSize
    ) =>
        problem with
        {
            Margin =
                PlanSample.Rate(problem.Timing, problem.K, donors, periodDays, sampleSize) < 1
                    ? Of(problem)
                    : RoundingMargin.Of(problem),
        };

    /// <returns>δ_v, in normalized weight.</returns>
    public static double[] Of(MatchingProblem problem)
    {
        var recipients = problem.Graph.RecipientCount;
        var moments = MomentsOf(problem);
        var turns = ShareOfDonorsByDay(problem);
        var owedAny = problem.Normalization.Count(owed => owed > 0);
        var deviations = Normal.InvCDF(0, 1, 1 - (Risk / Math.Max(1, owedAny)));
        var margins = new double[recipients];
        var owedLater = new double[recipients];
        for (var day = problem.Days - 1; day >= 0; day--)
        {
            // On that day, each sampled donor will stand for this share of the donors that one stands for today.
            var thinning =
                PlanSample.UpcomingShare(problem.Timing, problem.K, problem.Days - day)
                / PlanSample.UpcomingShare(problem.Timing, problem.K, problem.Days);
            var open = problem.ProbabilityOn(day);
            for (var recipient = 0; recipient < recipients; recipient++)
            {
                if (open[recipient] > 0 && problem.Normalization[recipient] > 0)
                {
                    var (mean, wholeVariance, sampleVariance) = moments[recipient];
                    var variance = turns[day] * Math.Max(wholeVariance, thinning * sampleVariance);
                    var uncorrected = (deviations * Math.Sqrt(variance)) - (Correctable * owedLater[recipient]);
                    margins[recipient] = Math.Max(margins[recipient], uncorrected / problem.Normalization[recipient]);
                    owedLater[recipient] += turns[day] * open[recipient] * mean;
                }
            }
        }

        return margins;
    }

    /// <summary>The γ that the margins amount to, for a recipient whose margin is the mean by what is owed.</summary>
    public static double Aim(PolicySpec spec, MatchingProblem problem)
    {
        var owed = problem.Normalization.Sum();
        if (problem.Margin is not { } margins || owed == 0 || spec.Gamma == 0)
        {
            return spec.Gamma;
        }

        var margin = margins.Zip(problem.Normalization, (one, share) => one * share).Sum() / owed;
        var aim =
            spec.Fairness == FairnessMode.Floor
                ? spec.Gamma + margin
                : (spec.Gamma + margin) / (1 - Math.Min(margin, 0.5));
        return Math.Clamp(Math.Round(aim, 3), spec.Gamma, 1);
    }

    // The prices are not known yet. They give each recipient about as many donors as rand does, so rand's chances
    // stand in for theirs. A donor with nowhere else to go adds as much to what is owed as to what is given: no error.
    private static TurnMoments[] MomentsOf(MatchingProblem problem)
    {
        var graph = problem.Graph;
        var open = new double[graph.RecipientCount];
        for (var cell = 0; cell < problem.Probability.Length; cell++)
        {
            open[cell % open.Length] += problem.Probability[cell] / problem.Days;
        }

        var moments = new TurnMoments[graph.RecipientCount];
        for (var donor = 0; donor < graph.DonorCount; donor++)
        {
            var multiplicity = problem.Multiplicity?[donor] ?? 1;
            var recipients = graph.Recipients(donor);
            var weights = graph.Weights(donor, 0);
            var allOpen = 0.0;
            foreach (var recipient in recipients)
            {
                allOpen += open[recipient];
            }

            for (var edge = 0; edge < recipients.Length; edge++)
            {
                var chance = 1 / (1 + Math.Max(0, allOpen - open[recipients[edge]]));
                var variance = weights[edge] * weights[edge] * chance * (1 - chance);
                ref var sum = ref moments[recipients[edge]];
                sum = new TurnMoments(
                    sum.Mean + (multiplicity * chance * weights[edge]),
                    sum.WholeVariance + (multiplicity * variance),
                    sum.SampleVariance + (multiplicity * multiplicity * variance)
                );
            }
        }

        return moments;
    }

    private static double[] ShareOfDonorsByDay(MatchingProblem problem)
    {
        var donors = problem.Multiplicity?.Sum() ?? problem.Graph.DonorCount;
        var shares = new double[problem.Days];
        foreach (var (donor, firstDay) in problem.FirstDay.Index())
        {
            for (var day = firstDay; day < problem.Days; day += problem.K)
            {
                shares[day] += (problem.Multiplicity?[donor] ?? 1) / donors;
            }
        }

        return shares;
    }

    /// <summary>Of the weight that an open recipient gets when every donor has one turn.</summary>
    /// <param name="WholeVariance">From the draws alone, had the plan seen every donor.</param>
    /// <param name="SampleVariance">From the draws and today's sample.</param>
    private readonly record struct TurnMoments(double Mean, double WholeVariance, double SampleVariance);
}
