using System.Buffers;
using MatchingService.Core.Graphs;
using MatchingService.Scoring;
using MatchingService.Scoring.Features;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// The scored edges of a block of donors, in pooled arrays that go back on disposal. An edge to which the model gives
/// no probability is set apart as unscored, so that no policy or plan sees it.
/// </summary>
internal sealed class EdgeBlock : IDisposable
{
    private readonly int[] edgeStart;
    private readonly bool[] anyInRange;
    private readonly DonorFacts[] facts;
    private readonly double[] weights;
    private readonly Func<string, EdgeScorer> scorerFor;
    private readonly Dictionary<int, List<UnscoredEdge>> unscored = [];
    private int[] recipients = ArrayPool<int>.Shared.Rent(1 << 16);
    private double[] distancesKm = ArrayPool<double>.Shared.Rent(1 << 16);

    /// <summary>
    /// Each donor is scored as they will be on their next due day, which for today's donors is today.
    /// </summary>
    /// <param name="otherScorer">Scores in place of the models of the donors' arms.</param>
    public EdgeBlock(RegionDay day, ReadOnlySpan<DonorRow> donors, EdgeScorer? otherScorer = null)
    {
        scorerFor = otherScorer is null ? day.ArmModels.ScorerFor : _ => otherScorer;
        edgeStart = new int[donors.Length + 1];
        anyInRange = new bool[donors.Length];
        facts = new DonorFacts[donors.Length];
        for (var index = 0; index < donors.Length; index++)
        {
            ref readonly var donor = ref donors[index];
            facts[index] = FactsOf(day, donor);
            AddEdges(day, donor, index);
        }

        var edges = edgeStart[^1];
        weights = ArrayPool<double>.Shared.Rent(edges);
        var block = new ScoredBlock(facts, edgeStart, recipients.AsSpan(0, edges), distancesKm.AsSpan(0, edges));
        var allScored = otherScorer?.Score(facts, edgeStart, block.EdgeRecipient, block.DistanceKm, weights)
            ?? day.ArmModels.Score(donors, block, weights.AsSpan(0, edges));
        if (!allScored)
        {
            SetUnscoredApart(donors);
        }
    }

    public int DonorCount => facts.Length;

    public int EdgeCount => edgeStart[^1];

    /// <summary>What the model is told of a donor.</summary>
    public static DonorFacts FactsOf(RegionDay day, in DonorRow donor) =>
        FactsOn(day, donor, donor.NextDueOn(day.Rules, day.Date) ?? day.Date);

    /// <summary>The same, were they notified on a date.</summary>
    public static DonorFacts FactsOn(RegionDay day, in DonorRow donor, DateOnly dueOn) =>
        donor.Facts with
        {
            Day = dueOn,
            Age = donor.AgeOn(dueOn),
            Donations365d = donor.Donations.CountInYearTo(dueOn),
            UnsuitedDates = dueOn == day.Date ? UnsuitedDates(day, donor) : 0,
            LocalDonors = day.Cells.GetValueOrDefault(DonorCell.Of(donor.Location), 1),
        };

    public ref readonly DonorFacts Facts(int donor) => ref facts[donor];

    /// <summary>Whether any recipient is within the radius, compatible or not.</summary>
    public bool AnyInRange(int donor) => anyInRange[donor];

    public ReadOnlySpan<int> Recipients(int donor) => recipients.AsSpan(Edges(donor));

    public ReadOnlySpan<double> DistancesKm(int donor) => distancesKm.AsSpan(Edges(donor));

    public ReadOnlySpan<double> Weights(int donor) => weights.AsSpan(Edges(donor));

    public IReadOnlyList<UnscoredEdge> Unscored(int donor) =>
        unscored.TryGetValue(donor, out var edges) ? edges : Array.Empty<UnscoredEdge>();

    /// <summary>The features whose values leave the edge unscored. It costs two calls of ONNX Runtime.</summary>
    public IReadOnlyList<Feature> FeaturesAtFault(int donor, UnscoredEdge edge)
    {
        var scorer = scorerFor(edge.DonorId);
        return scorer.Diagnosis.FeaturesAtFault(scorer.RowOf(facts[donor], edge.Recipient, edge.DistanceKm));
    }

    public void Dispose()
    {
        ArrayPool<int>.Shared.Return(recipients);
        ArrayPool<double>.Shared.Return(distancesKm);
        ArrayPool<double>.Shared.Return(weights);
    }

    // A window of one date leaves the notice no choice.
    private static uint UnsuitedDates(RegionDay day, in DonorRow donor) =>
        day.Region.VisitDays == 1 ? 0 : donor.VisitDatesOn(day.Rules, day.Date).BarredForAll(day.Rules.Products);

    private static void Grow<T>(ref T[] pooled, int length)
    {
        if (pooled.Length < length)
        {
            var larger = ArrayPool<T>.Shared.Rent(length);
            pooled.CopyTo(larger, 0);
            ArrayPool<T>.Shared.Return(pooled);
            pooled = larger;
        }
    }

    private Range Edges(int donor) => edgeStart[donor]..edgeStart[donor + 1];

    private void AddEdges(RegionDay day, in DonorRow donor, int index)
    {
        var start = edgeStart[index];
        Grow(ref recipients, start + day.Recipients.Length);
        Grow(ref distancesKm, start + day.Recipients.Length);
        var inRange = day.FindNear(donor, recipients.AsSpan(start), distancesKm.AsSpan(start));
        var group = BloodCompatibility.Bits(donor.BloodType);
        var end = start;
        for (var edge = start; edge < start + inRange; edge++)
        {
            if ((day.AcceptedDonors[recipients[edge]] & group) != 0 && donor.OnlyAt?[recipients[edge]] != false)
            {
                recipients[end] = recipients[edge];
                distancesKm[end] = distancesKm[edge];
                end++;
            }
        }

        edgeStart[index + 1] = end;
        anyInRange[index] = inRange > 0;
    }

    private void SetUnscoredApart(ReadOnlySpan<DonorRow> donors)
    {
        var kept = 0;
        var edge = 0;
        for (var donor = 0; donor < facts.Length; donor++)
        {
            for (; edge < edgeStart[donor + 1]; edge++)
            {
                if (double.IsNaN(weights[edge]))
                {
                    unscored.TryAdd(donor, []);
                    unscored[donor].Add(new UnscoredEdge(donors[donor].Id, recipients[edge], distancesKm[edge]));
                    continue;
                }

                recipients[kept] = recipients[edge];
                distancesKm[kept] = distancesKm[edge];
                weights[kept] = weights[edge];
                kept++;
            }

            edgeStart[donor + 1] = kept;
        }
    }
}

/// <param name="Recipient">A position in <see cref="RegionDay.Recipients"/>.</param>
internal readonly record struct UnscoredEdge(string DonorId, int Recipient, double DistanceKm);
