using MatchingService.Core;
using MatchingService.Scoring.Onnx;

namespace MatchingService.Scoring;

internal sealed class ScoringModel : IDisposable
{
    private readonly RuntimeModel runtime;

    private ScoringModel(byte[] onnx, IReadOnlyList<string> features)
    {
        var file = OnnxFile.Read(onnx);
        Features = new FeatureSet(features);
        runtime = new RuntimeModel(file, Features.Names);
    }

    public FeatureSet Features { get; }

    public string? FastPathWarning { get; private set; }

    public static ScoringModel Load(byte[] onnx, IReadOnlyList<string> features) => new(onnx, features);

    public EdgeScorer For(IReadOnlyList<RecipientFacts> recipients) => new(this, recipients);

    public void Predict(ReadOnlySpan<float> rows, Span<double> weights)
    {
        runtime.Predict(rows, weights);
        foreach (var weight in weights)
        {
            if (weight is not (>= 0 and <= 1))
            {
                throw new BadInputException($"The model gives {weight}, which is outside [0, 1].");
            }
        }
    }

    public void Dispose() => runtime.Dispose();
}
