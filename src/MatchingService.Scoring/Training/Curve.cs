using MatchingService.Scoring.Features;

namespace MatchingService.Scoring.Training;

/// <summary>
/// One feature's part in an <see cref="AdditiveModel"/>. Its values fall into narrow steps. Each step is described by a
/// slope, by bends at a few knots, and by whether the value is missing.
/// </summary>
internal sealed class Curve
{
    public const int MostSteps = 63;
    public const int Slope = 0,
        Missing = 1,
        FirstBend = 2;

    private const int Knots = 5;
    private const double Tail = 0.005;
    private const double WidestLift = 6;

    private Curve(int column, float[] cuts, double[][] terms, double priorSlope)
    {
        Column = column;
        Cuts = cuts;
        Terms = terms;
        PriorSlope = priorSlope;
    }

    public int Column { get; }

    /// <summary>A value belongs to the first step whose cut it does not pass.</summary>
    public float[] Cuts { get; }

    /// <summary>For each step, and last for a missing value, what each coefficient is multiplied by.</summary>
    public double[][] Terms { get; }

    /// <summary>The slope's coefficient before any row is seen.</summary>
    public double PriorSlope { get; }

    public int Width => Terms[0].Length;

    /// <returns>Null for a feature that says nothing, or whose numbers are only names.</returns>
    public static Curve? Of(TrainingTable table, int column)
    {
        float[] values =
        [
            .. Enumerable.Range(0, table.Count).Select(row => table.Row(row)[column]).Where(float.IsFinite).Order(),
        ];
        bool Is(int feature) => table.Features[column] == FeatureCatalogue.Names[feature];

        if (Is(FeatureCatalogue.RecipientLift) && values.Length > 0)
        {
            return OfLift(column);
        }

        var isConstant = values.Length == 0 || (values.Length == table.Count && values[0] == values[^1]);
        if (isConstant || Is(FeatureCatalogue.City))
        {
            return null;
        }

        float Quantile(double share) => values[(int)(share * (values.Length - 1))];
        float[] distinct = [.. values.Distinct()];
        var low = distinct.Length <= MostSteps ? values[0] : Quantile(Tail);
        var high = distinct.Length <= MostSteps ? values[^1] : Quantile(1 - Tail);
        var centres =
            Is(FeatureCatalogue.DistanceKm) ? DistanceSteps(high)
            : distinct.Length <= MostSteps ? distinct
            :
            [
                .. Enumerable
                    .Range(0, MostSteps)
                    .Select(step => Quantile(double.Lerp(Tail, 1 - Tail, step / (MostSteps - 1.0))))
                    .Distinct(),
            ];

        var mean = values.Average(value => (double)Math.Clamp(value, low, high));
        var deviation = Math.Sqrt(values.Average(value => Math.Pow(Math.Clamp(value, low, high) - mean, 2)));
        double[] knots =
        [
            .. Enumerable
                .Range(0, Knots)
                .Select(knot => (double)Quantile(double.Lerp(0.05, 0.95, knot / (Knots - 1.0))))
                .Distinct(),
        ];
        double[] TermsAt(float value) => [deviation > 0 ? (value - mean) / deviation : 0, 0, .. Bends(knots, value)];

        return new(column, CutsBetween(centres), WithMissing([.. centres.Select(TermsAt)]), priorSlope: 0);
    }

    public int StepOf(float value)
    {
        if (float.IsNaN(value))
        {
            return Terms.Length - 1;
        }

        var found = Array.BinarySearch(Cuts, value);
        return found < 0 ? ~found : found;
    }

    // A lift is already an estimate of a ratio of rates. So its curve starts as that ratio, over a range wider than
    // the first weeks show.
    private static Curve OfLift(int column)
    {
        float[] centres =
        [
            .. Enumerable
                .Range(0, MostSteps)
                .Select(step => (float)Math.Pow(WidestLift, (2.0 * step / (MostSteps - 1)) - 1)),
        ];
        const double Unit = 0.5;
        return new(
            column,
            CutsBetween(centres),
            WithMissing([.. centres.Select(lift => new[] { Math.Log(lift) / Unit, 0 })]),
            priorSlope: Unit
        );
    }

    // Rows come from chosen edges, which are near. The slope goes on past them, so that far edges do not all tie.
    private static float[] DistanceSteps(float farthestKm)
    {
        var reachKm = Math.Max(1, 2 * farthestKm);
        return
        [
            .. Enumerable
                .Range(0, MostSteps)
                .Select(step => (float)(reachKm * Math.Pow((step + 0.5) / MostSteps, 1.5))),
        ];
    }

    private static float[] CutsBetween(float[] centres) =>
        [
            .. centres
                .Zip(centres.Skip(1), (below, above) => (float)(((double)below + above) / 2))
                .Zip(centres.Skip(1), (cut, above) => Math.Min(cut, MathF.BitDecrement(above))),
        ];

    private static double[][] WithMissing(double[][] steps)
    {
        var missing = new double[steps[0].Length];
        missing[Missing] = 1;
        return [.. steps, missing];
    }

    // Linear interpolation between the knots, and flat outside them. Two knots could add nothing to the slope.
    private static double[] Bends(double[] knots, double value)
    {
        if (knots.Length < 3)
        {
            return [];
        }

        var bends = new double[knots.Length];
        var above = Math.Clamp(knots.Count(knot => knot <= value), 1, knots.Length - 1);
        var share = Math.Clamp((value - knots[above - 1]) / (knots[above] - knots[above - 1]), 0, 1);
        bends[above - 1] = 1 - share;
        bends[above] = share;
        return bends;
    }
}
