namespace MatchingService.Core.Learning;

/// <summary>One notification whose outcome is known, as two models saw it.</summary>
/// <param name="Donor">Equal for the notifications of one donor.</param>
internal readonly record struct PairedPrediction(ulong Donor, bool Acted, double Challenger, double Incumbent);

/// <summary>
/// By how much one model's log loss is lower than another's on the same notifications. A donor's notifications are not
/// independent, so the error is taken from the spread among donors.
/// </summary>
/// <param name="Gain">The incumbent's mean log loss less the challenger's.</param>
/// <param name="LeastExpected">The actions that the less hopeful of the two models expected.</param>
internal sealed record PairedLoss(int Rows, int Actions, double Gain, double StandardError, double LeastExpected)
{
    /// <summary>With fewer of either outcome the interval cannot be trusted.</summary>
    public const int FewestOfEachOutcome = 30;

    // A forest may say exactly 0 or 1, and one such miss would make the loss infinite.
    private const double LeastProbability = 1e-7;

    public bool HasEnoughRows => Math.Min(Actions, Rows - Actions) >= FewestOfEachOutcome;

    /// <summary>
    /// Whether far fewer actions came than either model expected. Lost feedback looks like this, and it favours
    /// whichever model predicts less.
    /// </summary>
    public bool LacksActions => Actions + (2 * Math.Sqrt(Actions)) < LeastExpected * 2 / 3;

    public static double LogLoss(double prediction, bool acted) =>
        -Math.Log(Math.Max(acted ? prediction : 1 - prediction, LeastProbability));

    public static PairedLoss Of(IReadOnlyList<PairedPrediction> rows)
    {
        static double GainOn(PairedPrediction row) =>
            LogLoss(row.Incumbent, row.Acted) - LogLoss(row.Challenger, row.Acted);

        var gain = rows.Count == 0 ? 0 : rows.Average(GainOn);
        var residuals = rows.AggregateBy(row => row.Donor, 0.0, (sum, row) => sum + GainOn(row) - gain).ToList();
        var squares = residuals.Sum(donor => donor.Value * donor.Value);
        var error =
            residuals.Count < 2
                ? double.PositiveInfinity
                : Math.Sqrt(squares * residuals.Count / (residuals.Count - 1)) / rows.Count;
        var leastExpected = Math.Min(rows.Sum(row => row.Challenger), rows.Sum(row => row.Incumbent));
        return new(rows.Count, rows.Count(row => row.Acted), gain, error, leastExpected);
    }
}
