using MatchingService.Scoring.Features;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// Counts a day's unscored edges, and words the warning. It keeps no donor's id or value, since viewers read a run and
/// it outlives erasure.
/// </summary>
internal sealed class UnscoredEdges(RegionDay day)
{
    // Finding the features at fault is slow, and a few edges of each block are enough to name them.
    private const int MostDiagnoses = 16;
    private const int MostRecipientsNamed = 5;

    // Fewer donors than this, with no scored edge among them, may be a few bad values on a quiet day.
    private const int FewestForFailure = 10;

    private readonly SortedSet<string> features = new(StringComparer.Ordinal);
    private readonly SortedSet<string> recipients = new(StringComparer.Ordinal);
    private readonly SortedSet<string> models = new(StringComparer.Ordinal);
    private long scoredEdges;
    private long edges;
    private int donors;

    /// <summary>
    /// Whether the model is at fault as a whole. The run should then fail, so that it can be run again.
    /// </summary>
    public bool NothingWasScored => scoredEdges == 0 && donors >= FewestForFailure;

    /// <summary>Null where every edge was scored.</summary>
    public string? Warning =>
        edges == 0
            ? null
            : $"The model gives no probability in [0, 1] for {Counted(edges, "edge")} of {Counted(donors, "donor")}, "
                + $"because of {string.Join(", ", features)}{AtRecipients}. Those edges were left out. "
                + $"An admin can list the donors with {string.Join(" and ", models.Select(RouteOf))}.";

    private string AtRecipients =>
        recipients.Count switch
        {
            0 => "",
            <= MostRecipientsNamed => $" (at {string.Join(", ", recipients)})",
            _ => $" (at {string.Join(", ", recipients.Take(MostRecipientsNamed))} and others)",
        };

    public void Add(EdgeBlock block)
    {
        scoredEdges += block.EdgeCount;
        var donorsDiagnosed = 0;
        var recipientsDiagnosed = new HashSet<int>();
        for (var donor = 0; donor < block.DonorCount; donor++)
        {
            var unscored = block.Unscored(donor);
            if (unscored.Count == 0)
            {
                continue;
            }

            donors++;
            edges += unscored.Count;
            models.Add(day.ArmModels.IdFor(unscored[0].DonorId));

            // A donor who lost every edge is the likely cause. Otherwise the recipient or the distance is.
            if (block.Recipients(donor).IsEmpty)
            {
                if (donorsDiagnosed < MostDiagnoses)
                {
                    Diagnose(block, donor, unscored[0]);
                    donorsDiagnosed++;
                }

                continue;
            }

            foreach (var edge in unscored)
            {
                if (recipientsDiagnosed.Count < MostDiagnoses && recipientsDiagnosed.Add(edge.Recipient))
                {
                    Diagnose(block, donor, edge);
                }
            }
        }
    }

    public void Add(UnscoredEdges other)
    {
        scoredEdges += other.scoredEdges;
        edges += other.edges;
        donors += other.donors;
        models.UnionWith(other.models);
        features.UnionWith(other.features);
        recipients.UnionWith(other.recipients);
    }

    private static string Counted(long count, string noun) =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    private string RouteOf(string modelId) =>
        $"GET /models/{modelId}/unscored?region={Uri.EscapeDataString(day.Region.Id)}";

    private void Diagnose(EdgeBlock block, int donor, UnscoredEdge edge)
    {
        var atFault = block.FeaturesAtFault(donor, edge);
        features.UnionWith(atFault.Select(feature => feature.Name));
        if (atFault.Any(feature => feature.Owner == FeatureOwner.Recipient))
        {
            recipients.Add(day.Recipients[edge.Recipient].Id);
        }
    }
}
