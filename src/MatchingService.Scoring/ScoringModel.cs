using MatchingService.Core;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Onnx;
using MatchingService.Scoring.Trees;

namespace MatchingService.Scoring;

/// <summary>
/// An ONNX model that gives the probability of action. ONNX Runtime is the authority on what it says. Plain tree
/// ensembles are scored by <see cref="LeafMasks"/> for as long as that agrees with the runtime. Thread-safe.
/// </summary>
internal sealed class ScoringModel : IDisposable
{
    private const double Tolerance = ProbabilityOutput.Tolerance;
    private const int Probes = 2000;

    private readonly RuntimeModel runtime;
    private readonly LeafMasks? trees;
    private string? fastPathWarning;

    private ScoringModel(byte[] onnx, IReadOnlyList<string> features)
    {
        var file = OnnxFile.Read(onnx);
        Features = new FeatureSet(features);
        runtime = new RuntimeModel(file, Features.Names);
        try
        {
            trees = TreeEnsemble.Read(file, runtime) is { } ensemble ? LeafMasks.Build(ensemble, Features.Count) : null;
            CheckOnProbeRows();
        }
        catch
        {
            runtime.Dispose();
            throw;
        }
    }

    public FeatureSet Features { get; }

    /// <summary>
    /// Set once the fast path has disagreed with ONNX Runtime. From then on the runtime scores every edge.
    /// </summary>
    public string? FastPathWarning => Volatile.Read(ref fastPathWarning);

    /// <summary>Null where the fast path does not cover the model, or has disagreed.</summary>
    public LeafMasks? FastPath => FastPathWarning is null ? trees : null;

    /// <exception cref="BadInputException">
    /// The model cannot serve as the probability of action, for the reason given.
    /// </exception>
    public static ScoringModel Load(byte[] onnx, IReadOnlyList<string> features) => new(onnx, features);

    public EdgeScorer For(IReadOnlyList<RecipientFacts> recipients) => new(this, FastPath, recipients);

    /// <summary>Scores rows of <see cref="Features"/> with ONNX Runtime.</summary>
    /// <exception cref="BadInputException">An output is no probability.</exception>
    public void Predict(ReadOnlySpan<float> rows, Span<double> weights)
    {
        runtime.Predict(rows, weights);
        for (var row = 0; row < weights.Length; row++)
        {
            weights[row] = weights[row] is >= -Tolerance and <= 1 + Tolerance
                ? Math.Clamp(weights[row], 0, 1)
                : throw NoProbability(weights[row], rows.Slice(row * Features.Count, Features.Count));
        }
    }

    /// <summary>Whether ONNX Runtime gives the rows these weights too. If not, the fast path is given up.</summary>
    public bool AgreesWithRuntime(ReadOnlySpan<float> rows, ReadOnlySpan<double> fastWeights)
    {
        var expected = new double[fastWeights.Length];
        Predict(rows, expected);
        for (var row = 0; row < expected.Length; row++)
        {
            if (!(Math.Abs(expected[row] - fastWeights[row]) <= Tolerance))
            {
                Volatile.Write(
                    ref fastPathWarning,
                    $"The fast path gave {fastWeights[row]:G6} where ONNX Runtime gave {expected[row]:G6}, "
                        + "so ONNX Runtime scores this model, which is slower."
                );
                return false;
            }
        }

        return true;
    }

    public void Dispose() => runtime.Dispose();

    private void CheckOnProbeRows()
    {
        var rows = ProbeRows.Create(Features, trees, Probes);
        var weights = new double[Probes];
        if (trees is null)
        {
            Predict(rows, weights);
            return;
        }

        int[] everyColumn = [.. Enumerable.Range(0, Features.Count)];
        var mask = trees.NewMasks(1)[0];
        var batch = trees.NewBatch();
        for (var row = 0; row < Probes; row++)
        {
            trees.Write(rows.AsSpan(row * Features.Count, Features.Count), everyColumn, mask);
            batch.Add(mask, mask, mask, weights);
        }

        batch.Finish(weights);
        AgreesWithRuntime(rows, weights);
    }

    // The message reaches logs and run records, so it names features but holds no donor's values.
    private BadInputException NoProbability(double output, ReadOnlySpan<float> row)
    {
        var missing = Features
            .Names.Zip(row.ToArray())
            .Where(cell => float.IsNaN(cell.Second))
            .Select(cell => cell.First)
            .ToList();
        return new(
            double.IsNaN(output) && missing.Count > 0
                ? $"The model gives NaN when a value is missing ({string.Join(", ", missing)}). "
                    + "Export it with an imputer in front."
                : $"The model gives {output:G6}, which is outside [0, 1]. Its output must be the probability of action."
        );
    }
}
