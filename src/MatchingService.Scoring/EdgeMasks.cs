using System.Buffers;
using System.Runtime.CompilerServices;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Trees;

namespace MatchingService.Scoring;

/// <summary>
/// The fast path for one set of recipients. An edge takes three masks: its donor's, its recipient's and its distance's.
/// The other features of an edge are nearly always the same for a whole donor or recipient. So the donor's mask
/// assumes a site that is new to them, the recipient's assumes its earliest date, and only exceptions get masks of their
/// own. Thread-safe.
/// </summary>
internal sealed class EdgeMasks
{
    private readonly LeafMasks trees;
    private readonly FeatureSet features;
    private readonly IReadOnlyList<RecipientFacts> recipients;
    private readonly float[][] recipientRows;
    private readonly int[] donorColumns,
        recipientColumns;
    private readonly AlignedTable<uint> recipientMasks;
    private readonly OwnSites ownSites;

    /// <param name="recipientRows">A row for each recipient, with its columns and its usual notice filled.</param>
    public EdgeMasks(
        LeafMasks trees,
        FeatureSet features,
        IReadOnlyList<RecipientFacts> recipients,
        float[][] recipientRows
    )
    {
        this.trees = trees;
        this.features = features;
        this.recipients = recipients;
        this.recipientRows = recipientRows;
        ownSites = new(recipients);
        donorColumns = ColumnsOf(FeatureOwner.Donor, features.ActedHereColumn, features.FamiliarityColumn);
        recipientColumns = ColumnsOf(FeatureOwner.Recipient, features.NoticeColumn);
        recipientMasks = trees.NewMasks(recipients.Count);
        for (var recipient = 0; recipient < recipients.Count; recipient++)
        {
            trees.Write(recipientRows[recipient], recipientColumns, recipientMasks[recipient]);
        }
    }

    /// <returns>False if any weight is NaN.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Score(in ScoredBlock block, Span<double> weights)
    {
        var row = new float[features.Count];
        var laterRow = new float[features.Count];
        var scratch = trees.NewMasks(3);
        var donorMask = scratch[0];
        var ownMask = scratch[1];
        var laterMask = scratch[2];
        var batch = trees.NewBatch();
        var own = new List<int>();

        // A model that ignores distance has no mask for it. One that clears nothing stands in.
        var distances = features.DistanceColumn < 0 ? null : trees.Columns[features.DistanceColumn];
        var edgeMasks = distances?.Masks ?? MaskOfAllLeaves();

        // Finding all bins first lets the processor load the masks of several edges at once.
        var bins = ArrayPool<int>.Shared.Rent(weights.Length);
        for (var edge = 0; edge < weights.Length; edge++)
        {
            bins[edge] = distances?.BinOf((float)block.DistanceKm[edge]) ?? 0;
        }

        for (var index = 0; index < block.Donors.Length; index++)
        {
            ref readonly var donor = ref block.Donors[index];
            WriteDonorMask(donor, row, donorMask, own);
            var mayComeLater = features.NoticeColumn >= 0 && donor.UnsuitedDates != 0;
            var edge = block.EdgeStart[index];
            var end = block.EdgeStart[index + 1];
            if (own.Count == 0 && !mayComeLater)
            {
                for (; edge < end; edge++)
                {
                    batch.Add(donorMask, recipientMasks[block.EdgeRecipient[edge]], edgeMasks[bins[edge]], weights);
                }
            }

            for (; edge < end; edge++)
            {
                var recipient = block.EdgeRecipient[edge];
                var comesLater = mayComeLater && TryWriteLaterMask(donor, recipient, laterRow, laterMask);
                var isOwn = own.Contains(recipient);
                if (isOwn)
                {
                    features.Write(donor, recipients[recipient], distanceKm: 0, row);
                    trees.Write(row, donorColumns, ownMask);
                }

                batch.Add(
                    isOwn ? ownMask : donorMask,
                    comesLater ? laterMask : recipientMasks[recipient],
                    edgeMasks[bins[edge]],
                    weights
                );
            }
        }

        ArrayPool<int>.Shared.Return(bins);
        batch.Finish(weights);
        return batch.AllProbabilities;
    }

    private int[] ColumnsOf(FeatureOwner owner, params int[] edgeColumns) =>
        [.. features.ColumnsOf(owner), .. edgeColumns.Where(column => column >= 0)];

    private AlignedTable<uint> MaskOfAllLeaves()
    {
        var masks = trees.NewMasks(1);
        masks[0].Fill(uint.MaxValue);
        return masks;
    }

    /// <param name="own">Is left with the recipients to which the mask does not apply.</param>
    private void WriteDonorMask(in DonorFacts donor, float[] row, Span<uint> mask, List<int> own)
    {
        features.Write(donor, row);
        own.Clear();
        if (features.ActedHereColumn >= 0)
        {
            row[features.ActedHereColumn] = donor.ActedAt is null ? float.NaN : 0;
            ownSites.Add(donor.ActedAt, own);
        }

        if (features.FamiliarityColumn >= 0)
        {
            row[features.FamiliarityColumn] = donor.UsualSite is null ? float.NaN : 0;
            ownSites.AddFamiliar(donor, own);
        }

        trees.Write(row, donorColumns, mask);
    }

    /// <returns>False where the donor has the recipient's usual notice.</returns>
    private bool TryWriteLaterMask(in DonorFacts donor, int recipient, float[] row, Span<uint> mask)
    {
        var notice = FeatureCatalogue.NoticeDaysOf(donor, recipients[recipient]);
        if (notice.Equals(recipientRows[recipient][features.NoticeColumn]))
        {
            return false;
        }

        recipientRows[recipient].CopyTo(row, 0);
        row[features.NoticeColumn] = notice;
        trees.Write(row, recipientColumns, mask);
        return true;
    }
}
