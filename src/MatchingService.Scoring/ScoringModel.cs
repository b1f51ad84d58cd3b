using MatchingService.Core;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Onnx;
using MatchingService.Scoring.Trees;

namespace MatchingService.Scoring;

/// <summary>
/// An ONNX model that gives the probability of action. ONNX Runtime is the authority on what it says, once
/// <see cref="RuntimeDepartures"/> has corrected the file. Plain tree ensembles are scored by <see cref="LeafMasks"/>
/// for as long as that agrees with the runtime. A row whose output is no probability gets NaN. Thread-safe.
/// </summary>
internal sealed class ScoringModel : IDisposable
{
    private const int Probes = 2000;

    private readonly RuntimeModel runtime;
    private readonly LeafMasks? trees;
    private string? fastPathWarning;

    private ScoringModel(byte[] onnx, IReadOnlyList<string> features, bool refusesDefects)
    {
        var file = OnnxFile.ReadCorrected(onnx);
        Features = new FeatureSet(features);
        runtime = new RuntimeModel(file, Features.Names);
        try
        {
            var columns = new DeclaredColumns(file, runtime.Inputs, Features.Names);
            Defect = file.Defect ?? columns.Contradiction;
            RenamedColumns = [.. columns.Warnings];
            if (refusesDefects && Defect is not null)
            {
                throw new BadInputException(Defect);
            }

            trees = TreeEnsemble.Read(file, runtime) is { } ensemble ? LeafMasks.Build(ensemble, Features.Count) : null;
            var rows = ProbeRows.Create(Features, trees, Probes);
            if (refusesDefects)
            {
                RequireProbabilities(rows);
            }

            var weights = new double[Probes];
            Predict(rows, weights);
            CheckFastPath(rows, weights);
            ProbeWeights = WeightRange.Of(weights);
            Diagnosis = new Diagnosis(runtime, Features, rows, weights);
        }
        catch
        {
            runtime.Dispose();
            throw;
        }
    }

    public FeatureSet Features { get; }

    public Diagnosis Diagnosis { get; }

    /// <summary>
    /// Why the weights cannot be trusted. Only a model from <see cref="LoadStored"/> can have a defect.
    /// </summary>
    public string? Defect { get; }

    /// <summary>A sentence for each column that is fed a feature of another name than the file gives it.</summary>
    public IReadOnlyList<string> RenamedColumns { get; }

    /// <summary>
    /// Stored values may lie outside the probe rows' range, and get other weights.</summary>
    public WeightRange ProbeWeights { get; }

    /// <summary>True where no input can give anything but a probability: plain trees under a logistic link.</summary>
    public bool AlwaysGivesProbability => FastPath is { Link.Logistic: true };

    /// <summary>
    /// Set once the fast path has disagreed with ONNX Runtime. From then on the runtime scores every edge.
    /// </summary>
    public string? FastPathWarning => Volatile.Read(ref fastPathWarning);

    /// <summary>Null where the fast path does not cover the model, or has disagreed.</summary>
    public LeafMasks? FastPath => FastPathWarning is null ? trees : null;

    /// <exception cref="BadInputException">
    /// The model cannot serve as the probability of action, for the reason given.
    /// </exception>
    public static ScoringModel Load(byte[] onnx, IReadOnlyList<string> features) =>
        new(onnx, features, refusesDefects: true);

    /// <summary>
    /// Loads a model that was accepted before, perhaps by an earlier release, so that a stricter check never stops the
    /// runs.
    /// </summary>
    public static ScoringModel LoadStored(byte[] onnx, IReadOnlyList<string> features) =>
        new(onnx, features, refusesDefects: false);

    /// <param name="learnt">Must have been made for this model. Null gives the model's own output.</param>
    public EdgeScorer For(IReadOnlyList<RecipientFacts> recipients, LearntFactors? learnt = null) =>
        new(this, FastPath, recipients, learnt);

    /// <summary>Scores rows of <see cref="Features"/> with ONNX Runtime.</summary>
    /// <returns>False if any weight is NaN.</returns>
    public bool Predict(ReadOnlySpan<float> rows, Span<double> weights)
    {
        runtime.PredictEach(rows, weights);
        var allProbabilities = true;
        foreach (ref var weight in weights)
        {
            weight = ProbabilityOutput.ToWeight(weight);
            allProbabilities &= !double.IsNaN(weight);
        }

        return allProbabilities;
    }

    /// <summary>Whether ONNX Runtime gives the rows these weights too. If not, the fast path is given up.</summary>
    public bool AgreesWithRuntime(ReadOnlySpan<float> rows, ReadOnlySpan<double> fastWeights)
    {
        var expected = new double[fastWeights.Length];
        Predict(rows, expected);
        return Agree(fastWeights, expected);
    }

    public void Dispose() => runtime.Dispose();

    private bool Agree(ReadOnlySpan<double> fastWeights, ReadOnlySpan<double> expected)
    {
        for (var row = 0; row < expected.Length; row++)
        {
            var isClose = Math.Abs(expected[row] - fastWeights[row]) <= ProbabilityOutput.Tolerance;
            var neitherScores = double.IsNaN(expected[row]) && double.IsNaN(fastWeights[row]);
            if (!isClose && !neitherScores)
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

    private void CheckFastPath(float[] rows, double[] expected)
    {
        if (trees is null)
        {
            return;
        }

        int[] everyColumn = [.. Enumerable.Range(0, Features.Count)];
        var weights = new double[expected.Length];
        var mask = trees.NewMasks(1)[0];
        var batch = trees.NewBatch();
        for (var row = 0; row < weights.Length; row++)
        {
            trees.Write(rows.AsSpan(row * Features.Count, Features.Count), everyColumn, mask);
            batch.Add(mask, mask, mask, weights);
        }

        batch.Finish(weights);
        Agree(weights, expected);
    }

    private void RequireProbabilities(float[] rows)
    {
        var outputs = new double[Probes];
        runtime.Predict(rows, outputs);
        var row = Array.FindIndex(outputs, output => double.IsNaN(ProbabilityOutput.ToWeight(output)));
        if (row < 0)
        {
            return;
        }

        var missing = Features.Names.Where((_, column) => float.IsNaN(rows[(row * Features.Count) + column])).ToList();
        throw new BadInputException(
            double.IsNaN(outputs[row]) && missing.Count > 0
                ? $"The model gives NaN when a value is missing ({string.Join(", ", missing)}). "
                    + "Export it with an imputer in front."
                : $"The model gives {outputs[row]:G6}, which is outside [0, 1]. "
                    + "Its output must be the probability of action."
        );
    }
}
