using MatchingService.Core.Policies;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Trees;

namespace MatchingService.Scoring;

/// <summary>
/// Rows on which a model is tried before use: ordinary values, missing ones, and values on and just past its
/// thresholds.
/// </summary>
internal static class ProbeRows
{
    public static float[] Create(FeatureSet features, LeafMasks? trees, int count)
    {
        var rows = new float[count * features.Count];
        for (var row = 0; row < count; row++)
        {
            var draws = new Draws(seed: 1, (ulong)row, day: 0);

            // Whole rows come first, so that a fault that only missing values cause can be named as such.
            var missingShare =
                row < count / 2 ? 0
                : row == count - 1 ? 1
                : 0.3;
            foreach (var (column, feature) in features.Features.Index())
            {
                rows[(row * features.Count) + column] =
                    feature.CanBeMissing && draws.Next() < missingShare
                        ? float.NaN
                        : Value(feature, trees is null ? [] : trees.Columns[column].Cuts, ref draws);
            }
        }

        return rows;
    }

    private static float Value(Feature feature, ReadOnlySpan<float> cuts, ref Draws draws)
    {
        var kind = draws.NextIndex(3);
        if (kind == 0 || cuts.IsEmpty)
        {
            return (float)(feature.UsualMaximum * draws.Next());
        }

        var cut = cuts[draws.NextIndex(cuts.Length)];
        return kind == 1 ? cut : MathF.BitIncrement(cut);
    }
}
