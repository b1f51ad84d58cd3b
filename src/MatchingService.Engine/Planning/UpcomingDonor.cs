using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Engine.Snapshot;

namespace MatchingService.Engine.Planning;

/// <summary>A scored donor as a plan sees them. Days count from today.</summary>
/// <param name="Edges">A block's donors share their arrays, so that a large sample is few objects.</param>
internal readonly record struct UpcomingDonor(
    string Id,
    int FirstDay,
    int FirstRandDay,
    double Multiplicity,
    DonorValue Value,
    Cadence Cadence,
    int UsualSite,
    DonorEdges Edges
)
{
    /// <summary>Scores those of a block who come due within some days, and leaves out any with no edge.</summary>
    /// <param name="block">Is overwritten.</param>
    public static List<UpcomingDonor> Score(RegionDay day, int days, DonorRow[] block)
    {
        int DaysUntil(DateOnly? date) => Math.Min(days, (date?.DayNumber - day.Date.DayNumber) ?? days);
        var firstDays = new List<(int Ours, int Rand)>(block.Length);
        foreach (ref readonly var donor in block.AsSpan())
        {
            var ours = DaysUntil(donor.NextDueOn(day.Rules, day.Date));
            var rand = DaysUntil(donor.NextRandDay(day.Rules, day.Date));
            if (Math.Min(ours, rand) < days)
            {
                block[firstDays.Count] = donor;
                firstDays.Add((ours, rand));
            }
        }

        using var edges = new EdgeBlock(day, block.AsSpan(0, firstDays.Count));
        var recipients = new int[edges.EdgeCount];
        var weights = new double[edges.EdgeCount];
        var distancesKm = new double[edges.EdgeCount];
        var scored = new List<UpcomingDonor>(firstDays.Count);
        for (int index = 0, start = 0; index < firstDays.Count; index++)
        {
            ref readonly var donor = ref block[index];
            var (ours, rand) = firstDays[index];
            var dueOn = day.Date.AddDays(Math.Min(ours, rand));
            var kept = CopyBelowCaps(
                day,
                donor,
                dueOn,
                edges,
                index,
                recipients.AsSpan(start),
                weights.AsSpan(start),
                distancesKm.AsSpan(start)
            );
            if (kept > 0)
            {
                scored.Add(
                    new UpcomingDonor(
                        donor.Id,
                        ours,
                        rand,
                        donor.Multiplicity,
                        day.Values.Of(donor.BloodType),
                        donor.CadenceFrom(day.Rules, day.Date, dueOn),
                        day.PositionOf(donor.Facts.UsualSite),
                        new DonorEdges(
                            recipients.AsMemory(start, kept),
                            weights.AsMemory(start, kept),
                            distancesKm.AsMemory(start, kept)
                        )
                    )
                );
                start += kept;
            }
        }

        return scored;
    }

    // A plan's edges hold on all of its days, so one that a cap bars on the donor's first is left to later plans.
    private static int CopyBelowCaps(
        RegionDay day,
        in DonorRow donor,
        DateOnly dueOn,
        EdgeBlock edges,
        int index,
        Span<int> recipients,
        Span<double> weights,
        Span<double> distancesKm
    )
    {
        var capped = 0;
        foreach (var product in day.Rules.Products)
        {
            capped |= donor.IsAtCap(day.Rules, product, dueOn) ? 1 << (int)product : 0;
        }

        var allRecipients = edges.Recipients(index);
        var allWeights = edges.Weights(index);
        var allDistancesKm = edges.DistancesKm(index);
        var kept = 0;
        for (var edge = 0; edge < allRecipients.Length; edge++)
        {
            if (capped == 0 || (capped & (1 << (int)day.Recipients[allRecipients[edge]].Product)) == 0)
            {
                (recipients[kept], weights[kept]) = (allRecipients[edge], allWeights[edge]);
                distancesKm[kept] = allDistancesKm[edge];
                kept++;
            }
        }

        return kept;
    }
}
