using System.Runtime.InteropServices;
using MatchingService.Engine.Snapshot;
using MatchingService.Scoring.Features;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Appeals;

/// <summary>Judges and scores a block of donors for an appeal. Blocks can run side by side.</summary>
internal sealed class AppealBlock
{
    private readonly DonorRow[] donors;
    private readonly List<int> eligible = [];
    private readonly List<double> distancesKm = [];
    private readonly double[] weights;

    /// <param name="radiusKm">For those who have none of their own. Donors out of range are not counted.</param>
    public AppealBlock(AppealDay appeal, DonorRow[] donors, double radiusKm)
    {
        this.donors = donors;
        for (var index = 0; index < donors.Length; index++)
        {
            ref readonly var donor = ref donors[index];
            var distanceKm = donor.DistanceKmTo(appeal.Place);
            if (distanceKm > (donor.Wishes.RadiusKm ?? radiusKm))
            {
                continue;
            }

            if (appeal.WhyNot(donor) is { } reason)
            {
                Skipped[(int)reason]++;
                UnknownGroup += reason == SkipReason.NoCompatibleRecipient && donor.BloodType is null ? 1 : 0;
                continue;
            }

            eligible.Add(index);
            distancesKm.Add(distanceKm);
        }

        weights = Score(appeal);
        Skipped[(int)SkipReason.Unscored] = weights.Count(double.IsNaN);
    }

    public delegate void Offer(in DonorRow donor, double weight, double distanceKm);

    /// <summary>A count for each <see cref="SkipReason"/>.</summary>
    public int[] Skipped { get; } = new int[Enum.GetValues<SkipReason>().Length];

    /// <summary>Those skipped because their blood group is unknown.</summary>
    public int UnknownGroup { get; }

    /// <summary>Hands over each donor who can be asked.</summary>
    public void OfferTo(Offer offer)
    {
        for (var at = 0; at < weights.Length; at++)
        {
            if (!double.IsNaN(weights[at]))
            {
                offer(donors[eligible[at]], weights[at], distancesKm[at]);
            }
        }
    }

    private double[] Score(AppealDay appeal)
    {
        var day = appeal.Day;
        var facts = new DonorFacts[eligible.Count];
        for (var at = 0; at < facts.Length; at++)
        {
            facts[at] = EdgeBlock.FactsOn(day, donors[eligible[at]], day.Date);
        }

        int[] edgeStart = [.. Enumerable.Range(0, facts.Length + 1)];
        var recipients = new int[facts.Length];
        var scored = new double[facts.Length];
        appeal.Scorer.Score(facts, edgeStart, recipients, CollectionsMarshal.AsSpan(distancesKm), scored);
        return scored;
    }
}
