using MatchingService.Engine.Models;
using MatchingService.Scoring;
using MatchingService.Storage;

namespace MatchingService.Engine.Snapshot;

/// <summary>A donor with edges to which a model gives no probability.</summary>
/// <param name="Edges">
/// How many of the donor's edges. It is 0 for a donor with no edge, whose own values were tried.
/// </param>
/// <param name="RecipientId">The other end of one such edge.</param>
/// <param name="Features">The features whose values are at fault on that edge.</param>
internal sealed record UnscoredDonor(
    string DonorId,
    string Region,
    int Edges,
    string? RecipientId,
    IReadOnlyList<string> Features
);

internal sealed record UnscoredRecipient(string RecipientId, IReadOnlyList<string> Features);

/// <summary>
/// Scores the stored donors' edges with a model, as their next runs would. A donor or recipient with no edge is tried
/// with
/// ordinary values at the other end. Donors who can never be notified are left out.
/// </summary>
/// <param name="keep">How many unscored donors to name: the first by id. Memory does not grow past them.</param>
/// <param name="after">Only donors with a later id are tried.</param>
internal sealed class ModelTrial(ScoringModel model, int keep, string? after = null)
{
    private readonly Lock gate = new();
    private readonly List<UnscoredRecipient> recipients = [];
    private List<Finding> findings = [];

    public long UnscoredDonorCount { get; private set; }

    /// <summary>Of those that no edge reaches. A fault of any other shows in its donors.</summary>
    public IReadOnlyList<UnscoredRecipient> UnscoredRecipients => recipients;

    /// <summary>Of the edges that were scored.</summary>
    public WeightRange Weights { get; private set; } = WeightRange.Empty;

    // Most models need only the first block, since they cannot leave [0, 1].
    private bool NothingMoreToLearn
    {
        get
        {
            lock (gate)
            {
                return model.AlwaysGivesProbability && Weights is { Count: > 0, IsOneWeight: false };
            }
        }
    }

    public List<UnscoredDonor> FirstUnscoredDonors() =>
        findings.ConvertAll(finding => finding.Donor with { Features = NamesAtFault(finding.Row) });

    /// <param name="regionId">Null for all regions.</param>
    public async Task RunAsync(
        MatchingDb db,
        ModelRegistry models,
        string? regionId,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var regions = await db
            .Regions.AsNoTracking()
            .Where(region => regionId == null || region.Id == regionId)
            .OrderBy(region => region.Id)
            .ToListAsync(cancellation);
        foreach (var region in regions.TakeWhile(_ => !NothingMoreToLearn))
        {
            var day = await RegionDay.LoadAsync(db, models, region, region.DateAt(now), cancellation);
            var scorer = model.For(day.RecipientFacts);
            var reached = new bool[day.Recipients.Length];
            var blocks = DonorReader.UpcomingAsync(db, region, day.Date, region.K, sample: null, cancellation);
            await Parallel.ForEachAsync(blocks.TakeWhile(_ => !NothingMoreToLearn), cancellation, (block, _) =>
            {
                TryDonors(day, scorer, block, reached);
                return ValueTask.CompletedTask;
            });
            TryRecipients(day, reached);
        }
    }

    private void TryDonors(RegionDay day, EdgeScorer scorer, DonorRow[] block, bool[] reached)
    {
        var donors = Array.FindAll(block, donor =>
            string.CompareOrdinal(donor.Id, after) > 0 && donor.NextDueOn(day.Rules, day.Date) is not null
        );
        using var edges = new EdgeBlock(day, donors, scorer);
        var found = new List<Finding>();
        var withoutEdges = new List<Finding>();
        var weights = WeightRange.Empty;
        foreach (var (index, donor) in donors.Index())
        {
            weights = weights.Union(WeightRange.Of(edges.Weights(index)));
            foreach (var recipient in edges.Recipients(index))
            {
                reached[recipient] = true;
            }

            if (edges.Unscored(index) is [var edge, ..] unscored)
            {
                var recipientId = day.Recipients[edge.Recipient].Id;
                var row = scorer.RowOf(edges.Facts(index), edge.Recipient, edge.DistanceKm);
                found.Add(new(new(donor.Id, day.Region.Id, unscored.Count, recipientId, []), row));
            }
            else if (edges.Recipients(index).IsEmpty)
            {
                var row = model.Diagnosis.RowOf(edges.Facts(index));
                withoutEdges.Add(new(new(donor.Id, day.Region.Id, Edges: 0, RecipientId: null, []), row));
            }
        }

        var weightsAlone = Predict(withoutEdges.ConvertAll(finding => finding.Row));
        found.AddRange(withoutEdges.Where((_, index) => double.IsNaN(weightsAlone[index])));
        lock (gate)
        {
            Weights = Weights.Union(weights);
            UnscoredDonorCount += found.Count;
            findings =
            [
                .. findings.Concat(found).OrderBy(finding => finding.Donor.DonorId, StringComparer.Ordinal).Take(keep),
            ];
        }
    }

    private void TryRecipients(RegionDay day, bool[] reached)
    {
        var rows = day.RecipientFacts.Select(facts => model.Diagnosis.RowOf(facts)).ToList();
        foreach (var (index, weight) in Predict(rows).Index())
        {
            if (!reached[index] && double.IsNaN(weight))
            {
                recipients.Add(new(day.Recipients[index].Id, NamesAtFault(rows[index])));
            }
        }
    }

    private double[] Predict(List<float[]> rows)
    {
        var weights = new double[rows.Count];
        model.Predict([.. rows.SelectMany(row => row)], weights);
        return weights;
    }

    private string[] NamesAtFault(float[] row) =>
        [.. model.Diagnosis.FeaturesAtFault(row).Select(feature => feature.Name)];

    // The row is kept so that only the donors who are named get diagnosed.
    private sealed record Finding(UnscoredDonor Donor, float[] Row);
}
