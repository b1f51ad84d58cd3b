namespace MatchingService.Engine.Appeals;

/// <summary>A donor who may be asked, with their edge to the appeal's recipient.</summary>
internal sealed record AppealCandidate(DonorRow Donor, double Weight, double DistanceKm);

/// <summary>
/// Keeps the fewest donors whose weights reach a total, out of any number offered in any order. Its memory grows only
/// with those that it keeps. One instance serves one thread.
/// </summary>
/// <param name="most">The most donors to keep, even if they fall short.</param>
internal sealed class BestDonors(double total, int most)
{
    // Equal weights are common with trees. The nearer donor then goes first, and ids settle the rest.
    private static readonly Comparer<AppealCandidate> WorstFirst = Comparer<AppealCandidate>.Create(
        (left, right) =>
            left.Weight != right.Weight ? left.Weight.CompareTo(right.Weight)
            : left.DistanceKm != right.DistanceKm ? right.DistanceKm.CompareTo(left.DistanceKm)
            : string.CompareOrdinal(right.Donor.Id, left.Donor.Id)
    );

    private readonly PriorityQueue<AppealCandidate, AppealCandidate> kept = new(WorstFirst);
    private double keptWeight;

    /// <summary>How many were offered.</summary>
    public int Offered { get; private set; }

    public void Offer(in DonorRow donor, double weight, double distanceKm)
    {
        Offered++;
        var isComplete = kept.Count >= most || Reaches(keptWeight);

        // A donor who is sure not to act brings nothing, however short the appeal is.
        if (weight == 0)
        {
            return;
        }

        if (isComplete && (kept.Count == 0 || weight < kept.Peek().Weight))
        {
            return;
        }

        var candidate = new AppealCandidate(donor, weight, distanceKm);
        kept.Enqueue(candidate, candidate);
        keptWeight += weight;
        while (kept.Count > most || Reaches(keptWeight - kept.Peek().Weight))
        {
            keptWeight -= kept.Dequeue().Weight;
        }
    }

    public List<AppealCandidate> BestFirst() =>
        [.. kept.UnorderedItems.Select(item => item.Element).OrderDescending(WorstFirst)];

    private bool Reaches(double weight) =>
        total <= 0 || (weight > AppealState.LeastActions && weight >= total - AppealState.LeastActions);
}
