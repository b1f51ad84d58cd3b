using MatchingService.Scoring.Features;
using MatchingService.Scoring.Onnx;

namespace MatchingService.Scoring;

/// <summary>
/// Finds the features whose values leave a row without a probability. It sets the row beside an ordinary one, the
/// probe row of median weight, and exchanges one value at a time.
/// </summary>
internal sealed class Diagnosis
{
    private readonly RuntimeModel runtime;
    private readonly FeatureSet features;
    private readonly float[] ordinary;

    public Diagnosis(RuntimeModel runtime, FeatureSet features, float[] probeRows, double[] weights)
    {
        this.runtime = runtime;
        this.features = features;
        var scored = Enumerable
            .Range(0, weights.Length)
            .Where(row => !double.IsNaN(weights[row]))
            .OrderBy(row => weights[row])
            .ToList();
        var median = scored.ElementAtOrDefault(scored.Count / 2);
        ordinary = probeRows.AsSpan(median * features.Count, features.Count).ToArray();
    }

    /// <summary>The donor's values, with an ordinary recipient and distance.</summary>
    public float[] RowOf(in DonorFacts donor)
    {
        float[] row = [.. ordinary];
        features.Write(donor, row);
        return row;
    }

    /// <summary>The recipient's values, with an ordinary donor and distance.</summary>
    public float[] RowOf(in RecipientFacts recipient)
    {
        float[] row = [.. ordinary];
        features.Write(recipient, row);
        return row;
    }

    /// <summary>
    /// The features whose value alone spoils the ordinary row. Failing that, those whose ordinary value mends this row.
    /// Failing that, all of them.
    /// </summary>
    public IReadOnlyList<Feature> FeaturesAtFault(float[] row)
    {
        var spoiled = ScoresWithEachColumn(of: row, into: ordinary);
        if (spoiled.Contains(false))
        {
            return [.. features.Features.Where((_, column) => !spoiled[column])];
        }

        var mended = ScoresWithEachColumn(of: ordinary, into: row);
        return mended.Contains(true) ? [.. features.Features.Where((_, column) => mended[column])] : features.Features;
    }

    private bool[] ScoresWithEachColumn(float[] of, float[] into)
    {
        var width = features.Count;
        var rows = new float[width * width];
        for (var column = 0; column < width; column++)
        {
            into.CopyTo(rows, column * width);
            rows[(column * width) + column] = of[column];
        }

        var outputs = new double[width];
        runtime.PredictEach(rows, outputs);
        return Array.ConvertAll(outputs, output => !double.IsNaN(ProbabilityOutput.ToWeight(output)));
    }
}
