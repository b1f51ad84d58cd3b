using MatchingService.Core.Learning;

namespace MatchingService.Scoring.Training;

/// <summary>Rows with similar predictions.</summary>
/// <param name="Rows">How many rows the bin holds.</param>
/// <param name="Predicted">Their mean prediction.</param>
/// <param name="Observed">The share of them that were credited with an action.</param>
internal sealed record CalibrationBin(int Rows, double Predicted, double Observed);

/// <summary>How well predictions fit rows that the model was not trained on.</summary>
/// <param name="Auc">The chance that an action is ranked above a non-action. 0.5 is no skill.</param>
/// <param name="LogLoss">Lower is better.</param>
/// <param name="ConstantLogLoss">
/// The log loss of always predicting the training rows' action rate: the figure to beat.
/// </param>
/// <param name="Predicted">The mean prediction.</param>
/// <param name="Observed">The share of rows that were credited with an action.</param>
/// <param name="Calibration">Up to ten bins of about equal size, from the lowest predictions to the highest.</param>
internal sealed record Evaluation(
    double Auc,
    double LogLoss,
    double ConstantLogLoss,
    double Predicted,
    double Observed,
    IReadOnlyList<CalibrationBin> Calibration
)
{
    private const int Bins = 10;

    /// <param name="labels">1 and 0, both present.</param>
    public static Evaluation Of(double[] predictions, float[] labels, double constant)
    {
        var ties = Ties(predictions, labels);
        return new(
            AreaUnderCurve(ties),
            predictions.Zip(labels, Loss).Average(),
            labels.Average(label => Loss(constant, label)),
            predictions.Average(),
            labels.Average(label => (double)label),
            Calibrate(ties, labels.Length)
        );
    }

    private static double Loss(double prediction, float label) => PairedLoss.LogLoss(prediction, label == 1);

    // Trees give many rows the same prediction. Such rows are kept together, so that their order in the table changes
    // no figure.
    private static List<Tie> Ties(double[] predictions, float[] labels)
    {
        var sorted = predictions.ToArray();
        var outcomes = labels.ToArray();
        Array.Sort(sorted, outcomes);
        var ties = new List<Tie>();
        for (var row = 0; row < sorted.Length; row++)
        {
            if (row == 0 || sorted[row] != sorted[row - 1])
            {
                ties.Add(new(sorted[row], 0, 0));
            }

            ties[^1] = new(sorted[row], ties[^1].Rows + 1, ties[^1].Actions + (int)outcomes[row]);
        }

        return ties;
    }

    private static double AreaUnderCurve(List<Tie> ties)
    {
        double wins = 0,
            actions = 0,
            others = 0;
        foreach (var tie in ties)
        {
            wins += tie.Actions * (others + ((tie.Rows - tie.Actions) / 2.0));
            actions += tie.Actions;
            others += tie.Rows - tie.Actions;
        }

        return wins / (actions * others);
    }

    private static List<CalibrationBin> Calibrate(List<Tie> ties, int total)
    {
        var bins = new List<CalibrationBin>();
        var open = new List<Tie>();
        long rowsSeen = 0;
        long tenthsClosed = 0;
        foreach (var tie in ties)
        {
            open.Add(tie);
            rowsSeen += tie.Rows;
            var tenthsSeen = rowsSeen * Bins / total;
            if (tenthsSeen > tenthsClosed)
            {
                bins.Add(BinOf(open));
                open.Clear();
                tenthsClosed = tenthsSeen;
            }
        }

        return bins;
    }

    private static CalibrationBin BinOf(List<Tie> ties)
    {
        var rows = ties.Sum(tie => tie.Rows);
        var predicted = ties.Sum(tie => tie.Prediction * tie.Rows);
        var actions = ties.Sum(tie => tie.Actions);
        return new(rows, predicted / rows, (double)actions / rows);
    }

    private readonly record struct Tie(double Prediction, int Rows, int Actions);
}
