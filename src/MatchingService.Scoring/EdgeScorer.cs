using System.Buffers;
using System.Runtime.CompilerServices;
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
    private readonly LeafMasks? fastPath;
    private readonly int[] donorColumns,
        recipientColumns;
    private readonly float[][] recipientRows;
    private readonly AlignedTable<uint> recipientMasks;

    /// <param name="fastPath">Null to score every edge with ONNX Runtime.</param>
    public EdgeScorer(ScoringModel model, LeafMasks? fastPath, IReadOnlyList<RecipientFacts> recipients)
    {
        this.model = model;
        this.fastPath = fastPath;
        features = model.Features;
        donorColumns = features.ColumnsOf(FeatureOwner.Donor);
        recipientColumns = features.ColumnsOf(FeatureOwner.Recipient);
        recipientRows = new float[recipients.Count][];
        recipientMasks = fastPath?.NewMasks(recipients.Count) ?? default;
        for (var recipient = 0; recipient < recipients.Count; recipient++)
        {
            var row = new float[features.Count];
            features.Write(recipients[recipient], row);
            fastPath?.Write(row, recipientColumns, recipientMasks[recipient]);
            recipientRows[recipient] = row;
        }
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
        var block = new Block(donors, edgeStart, edgeRecipient, distanceKm);
        weights = weights[..edgeStart[donors.Length]];
        if (weights.IsEmpty)
        {
            return true;
        }

        if (fastPath is not null && model.FastPathWarning is null)
        {
            var allProbabilities = ScoreByMasks(fastPath, block, weights);
            if (SampleAgrees(block, weights))
            {
                return allProbabilities;
            }
        }

        return ScoreByRuntime(block, weights);
    }

    /// <summary>The row of features that one edge is scored on.</summary>
    public float[] RowOf(in DonorFacts donor, int recipient, double distanceKm)
    {
        var row = new float[features.Count];
        WriteRows(new Block([donor], [0, 1], [recipient], [distanceKm]), first: 0, stride: 1, row);
        return row;
    }

    private bool ScoreByRuntime(in Block block, Span<double> weights)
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ScoreByMasks(LeafMasks trees, in Block block, Span<double> weights)
    {
        var row = new float[features.Count];
        var donorMasks = trees.NewMasks(1);
        var donorMask = donorMasks[0];
        var batch = trees.NewBatch();

        // A model that ignores distance has no mask for it. The donor's own mask is used, which clears nothing more.
        var distances = features.DistanceColumn < 0 ? null : trees.Columns[features.DistanceColumn];
        var edgeMasks = distances?.Masks ?? donorMasks;

        // Finding all bins first lets the processor load the masks of several edges at once.
        var bins = ArrayPool<int>.Shared.Rent(weights.Length);
        for (var edge = 0; edge < weights.Length; edge++)
        {
            bins[edge] = distances?.BinOf((float)block.DistanceKm[edge]) ?? 0;
        }

        for (var donor = 0; donor < block.Donors.Length; donor++)
        {
            features.Write(block.Donors[donor], row);
            trees.Write(row, donorColumns, donorMask);
            for (int edge = block.EdgeStart[donor], end = block.EdgeStart[donor + 1]; edge < end; edge++)
            {
                batch.Add(donorMask, recipientMasks[block.EdgeRecipient[edge]], edgeMasks[bins[edge]], weights);
            }
        }

        ArrayPool<int>.Shared.Return(bins);
        batch.Finish(weights);
        return batch.AllProbabilities;
    }

    private bool SampleAgrees(in Block block, ReadOnlySpan<double> weights)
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

    private void WriteRows(in Block block, int first, int stride, Span<float> rows)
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

            if (features.DistanceColumn >= 0)
            {
                row[features.DistanceColumn] = (float)block.DistanceKm[edge];
            }

            row.CopyTo(rows[cell..]);
        }
    }

    private readonly ref struct Block(
        ReadOnlySpan<DonorFacts> donors,
        ReadOnlySpan<int> edgeStart,
        ReadOnlySpan<int> edgeRecipient,
        ReadOnlySpan<double> distanceKm
    )
    {
        public readonly ReadOnlySpan<DonorFacts> Donors = donors;
        public readonly ReadOnlySpan<int> EdgeStart = edgeStart,
            EdgeRecipient = edgeRecipient;
        public readonly ReadOnlySpan<double> DistanceKm = distanceKm;
    }
}
