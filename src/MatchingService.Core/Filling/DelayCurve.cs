namespace MatchingService.Core.Filling;

/// <summary>How a region's answers spread over the days after their invitation. The shares add up to 1.</summary>
internal sealed class DelayCurve
{
    /// <summary>The last day stands for all later ones too.</summary>
    public const int Days = 29;

    /// <summary>A smooth curve counts for as much as this many answers, against each day's own count.</summary>
    private const double PriorAnswers = 40;

    private readonly double[] shares;
    private readonly double[] before = new double[Days + 1];

    private DelayCurve(double[] rates)
    {
        var total = rates.Sum();
        shares = Array.ConvertAll(rates, rate => rate / total);
        for (var day = 0; day < Days; day++)
        {
            before[day + 1] = before[day] + shares[day];
        }
    }

    /// <summary>Each day brings the same share of the answers that are still out, from a slow region's to a quick one's.</summary>
    public static IReadOnlyList<(DelayCurve Curve, double Chance)> Smooth { get; } =
    [
        .. new (double Share, double Chance)[]
        {
            (0.15, 0.1),
            (0.22, 0.2),
            (0.3, 0.25),
            (0.4, 0.2),
            (0.55, 0.15),
            (0.7, 0.06),
            (0.88, 0.04),
        }.Select(one => (new DelayCurve(ForEachDay(day => Math.Pow(1 - one.Share, day))), one.Chance)),
    ];

    public double this[int delay] => shares[delay];

    /// <summary>The mean of some curves, by weights of any sum.</summary>
    public static DelayCurve MeanOf(IReadOnlyList<(DelayCurve Curve, double Weight)> curves) =>
        new(ForEachDay(day => curves.Sum(one => one.Weight * one.Curve[day])));

    /// <summary>This curve, drawn towards what each delay has shown by itself.</summary>
    /// <param name="exposure">For each delay, all the answers to expect of the invitations that have reached it.</param>
    public DelayCurve Given(double[] answers, double[] exposure) =>
        new(ForEachDay(day => (answers[day] + (PriorAnswers * shares[day])) / (exposure[day] + PriorAnswers)));

    /// <summary>The share that comes within so many days, the invitation's own being the first.</summary>
    public double Within(double days)
    {
        var whole = (int)Math.Clamp(days, 0, Days - 1);
        return before[whole] + (Math.Clamp(days - whole, 0, 1) * shares[whole]);
    }

    private static double[] ForEachDay(Func<int, double> value) => [.. Enumerable.Range(0, Days).Select(value)];
}
