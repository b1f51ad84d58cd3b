using System.Buffers;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Trees;

namespace MatchingService.Scoring;

/// <summary>Weighs edges to one set of recipients. Thread-safe: each call works on its own thread alone.</summary>
internal sealed class EdgeScorer
{
    // A check costs as much as hundreds of edges on the fast path, so the sample is small.
    private const int FewestChecks = 8,
        EdgesPerCheck = 4096;
    private const int RuntimeBatch = 4096;

    private readonly ScoringModel model;
    private readonly FeatureSet features;
    private readonly IReadOnlyList<RecipientFacts> recipients;
    private readonly int[] recipientColumns;
    private readonly float[][] recipientRows;
    private readonly EdgeMasks? masks;
    private readonly EdgeFactors? factors;

    /// <param name="fastPath">Null to score every edge with ONNX Runtime.</param>
    /// <param name="learnt">Null to give the model's own output.</param>
    public EdgeScorer(
        ScoringModel model,
        LeafMasks? fastPath,
        IReadOnlyList<RecipientFacts> recipients,
        LearntFactors? learnt = null
    )
    {
        if (learnt is not null)
        {
            factors = new EdgeFactors(learnt, recipients);
            recipients = [.. recipients.Select(learnt.AsAverage)];
        }

        this.model = model;
        this.recipients = recipients;
        features = model.Features;
        recipientColumns = features.ColumnsOf(FeatureOwner.Recipient);
        recipientRows = new float[recipients.Count][];
        for (var recipient = 0; recipient < recipients.Count; recipient++)
        {
            var row = new float[features.Count];
            features.Write(recipients[recipient], row);
            features.Write(new DonorFacts(), recipients[recipient], distanceKm: 0, row);
            recipientRows[recipient] = row;
        }

        masks = fastPath is null ? null : new EdgeMasks(fastPath, features, recipients, recipientRows);
    }

    public Diagnosis Diagnosis => model.Diagnosis;

    /// <summary>Writes a weight in [0, 1] for each edge, or NaN where the model gives no probability.</summary>
    /// <param name="edgeStart">Where each donor's edges begin, from 0, and then the number of edges.</param>
    /// <returns>False if any weight is NaN.</returns>
    public bool Score(
        ReadOnlySpan<DonorFacts> donors,
        ReadOnlySpan<int> edgeStart,
        ReadOnlySpan<int> edgeRecipient,
        ReadOnlySpan<double> distanceKm,
        Span<double> weights
    )
    {
        var block = new ScoredBlock(donors, edgeStart, edgeRecipient, distanceKm);
        weights = weights[..edgeStart[donors.Length]];
        if (factors is null)
        {
            return ScoreByModel(block, weights);
        }

        var averageKm = ArrayPool<double>.Shared.Rent(weights.Length);
        averageKm.AsSpan(0, weights.Length).Fill(factors.AverageKm);
        var allProbabilities = ScoreByModel(new ScoredBlock(donors, edgeStart, edgeRecipient, averageKm), weights);
        ArrayPool<double>.Shared.Return(averageKm);
        factors.Apply(block, weights);
        return allProbabilities;
    }

    /// <summary>Scores the edges of some of a block's donors, and leaves the other weights as they are.</summary>
    /// <returns>False if any of those weights is NaN.</returns>
    public bool ScoreSome(IReadOnlyList<int> chosen, in ScoredBlock block, Span<double> weights)
    {
        var donors = new DonorFacts[chosen.Count];
        var starts = new int[chosen.Count + 1];
        var targets = ArrayPool<int>.Shared.Rent(weights.Length);
        var distances = ArrayPool<double>.Shared.Rent(weights.Length);
        var scored = ArrayPool<double>.Shared.Rent(weights.Length);
        foreach (var (at, donor) in chosen.Index())
        {
            var edges = block.EdgeStart[donor]..block.EdgeStart[donor + 1];
            donors[at] = block.Donors[donor];
            block.EdgeRecipient[edges].CopyTo(targets.AsSpan(starts[at]));
            block.DistanceKm[edges].CopyTo(distances.AsSpan(starts[at]));
            starts[at + 1] = starts[at] + block.EdgeRecipient[edges].Length;
        }

        var allProbabilities = Score(donors, starts, targets, distances, scored);
        foreach (var (at, donor) in chosen.Index())
        {
            scored.AsSpan(starts[at]..starts[at + 1]).CopyTo(weights[block.EdgeStart[donor]..]);
        }

        ArrayPool<int>.Shared.Return(targets);
        ArrayPool<double>.Shared.Return(distances);
        ArrayPool<double>.Shared.Return(scored);
        return allProbabilities;
    }

    /// <summary>The row of features that one edge is scored on.</summary>
    public float[] RowOf(in DonorFacts donor, int recipient, double distanceKm)
    {
        var row = new float[features.Count];
        WriteRows(new ScoredBlock([donor], [0, 1], [recipient], [distanceKm]), first: 0, stride: 1, row);
        return row;
    }

    private bool ScoreByModel(in ScoredBlock block, Span<double> weights)
    {
        if (weights.IsEmpty)
        {
            return true;
        }

        if (masks is not null && model.FastPathWarning is null)
        {
            var allProbabilities = masks.Score(block, weights);
            if (SampleAgrees(block, weights))
            {
                return allProbabilities;
            }
        }

        return ScoreByRuntime(block, weights);
    }

    private bool ScoreByRuntime(in ScoredBlock block, Span<double> weights)
    {
        var allProbabilities = true;
        var rows = new float[Math.Min(RuntimeBatch, weights.Length) * features.Count];
        for (var first = 0; first < weights.Length; first += RuntimeBatch)
        {
            var count = Math.Min(RuntimeBatch, weights.Length - first);
            WriteRows(block, first, stride: 1, rows.AsSpan(0, count * features.Count));
            allProbabilities &= model.Predict(rows, weights.Slice(first, count));
        }

        return allProbabilities;
    }

    private bool SampleAgrees(in ScoredBlock block, ReadOnlySpan<double> weights)
    {
        var sample = new double[Math.Min(weights.Length, Math.Max(FewestChecks, weights.Length / EdgesPerCheck))];
        var stride = weights.Length / sample.Length;
        for (var check = 0; check < sample.Length; check++)
        {
            sample[check] = weights[check * stride];
        }

        var rows = new float[sample.Length * features.Count];
        WriteRows(block, first: 0, stride, rows);
        return model.AgreesWithRuntime(rows, sample);
    }

    private void WriteRows(in ScoredBlock block, int first, int stride, Span<float> rows)
    {
        var row = new float[features.Count];
        var donor = -1;
        for (int edge = first, cell = 0; cell < rows.Length; edge += stride, cell += row.Length)
        {
            if (edge >= block.EdgeStart[donor + 1])
            {
                donor += block.EdgeStart[(donor + 1)..].IndexOfAnyInRange(edge + 1, int.MaxValue);
                features.Write(block.Donors[donor], row);
            }

            foreach (var column in recipientColumns)
            {
                row[column] = recipientRows[block.EdgeRecipient[edge]][column];
            }

            features.Write(block.Donors[donor], recipients[block.EdgeRecipient[edge]], block.DistanceKm[edge], row);
            row.CopyTo(rows[cell..]);
        }
    }
}
