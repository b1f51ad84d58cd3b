using MatchingService.Core.Capacity;
using MatchingService.Core.Day;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Core.Supply;
using MatchingService.Core.Supply.Need;
using MatchingService.Scoring.Learning;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Simulation.Loop;

/// <summary>One day's pool in a closed loop, with the gate's verdict on it.</summary>
/// <param name="Donors">The world's, by <see cref="PoolDonor.Number"/>. So are the edges.</param>
internal sealed record LoopPool(int[] Donors, DonorEdges[] Edges, NeedGate Gate, FairShares Shares)
{
    public T[] Asked<T>(T[] byNumber) => [.. Gate.Asked.Select(entry => byNumber[entry.Donor.Number])];
}

/// <summary>Brings a closed loop's donors to the service's own <see cref="NeedGate"/>.</summary>
internal sealed class LoopNeed(BloodService blood, LoopHistory history, SlotCalendar allOpen)
{
    private readonly World world = blood.World;
    private readonly LoopSupply supply = new(blood);
    private readonly Purposes purposes = new(allOpen, new bool[allOpen.Recipients]);
    private double matched,
        best;

    /// <param name="score">Gives the edges of some of the world's donors, as they are today.</param>
    public LoopPool Ask(Func<int[], DonorEdges[]> score, FairnessTerms fairness)
    {
        var (day, options) = (blood.Today, world.Options);
        var (pool, shares, book) = (
            new DonorPool(purposes, fairness),
            new FairShares(purposes, arms: 1),
            new SlotBook(allOpen)
        );
        pool.AddTurns(DonorPool.AllGroups, options.K);
        var free = new List<int>();
        foreach (var (donor, known) in world.Donors.Index().Where(one => blood.MayBeInvited(one.Index, day)))
        {
            if (history.DonorOn(donor, day).LastNotifiedOn > LoopHistory.DateOf(day - options.K))
            {
                pool.AddResting((StockGroup)known.Group);
            }
            else if (day < known.FirstDay)
            {
                pool.AddWaiting((StockGroup)known.Group);
            }
            else if (world.OpenSites(donor, day).Any())
            {
                free.Add(donor);
            }
        }

        var edges = score([.. free]);
        foreach (var (number, donor) in free.Index())
        {
            var (known, (sites, weights, km)) = (world.Donors[donor], edges[number]);
            var due = new DueDonor(Draws.Hash(known.Id));
            var seen = due.SeenIn(book, 0, sites.Span, weights.Span, km.Span);
            var usefulness = history
                .DonorOn(donor, day)
                .UsefulnessOf((known.IsFemale ? options.Women : options.Men).IntervalDays);
            shares.Add(arm: 0, seen);
            pool.Add(
                new(number, due.Key, (StockGroup)known.Group, world.DaysUntilDue(donor, day) == 0, usefulness),
                seen
            );
        }

        var (stocks, yield) = supply.Read();
        yield *= FairShares.ShareOfBest(matched, best);
        return new([.. free], edges, new(pool, stocks, yield, options.Seed, LoopHistory.DateOf(day).DayNumber), shares);
    }

    public void Add(int donor, in DonorDay seen, Invitation invitation)
    {
        supply.Add(donor, invitation.Recipient, invitation.Weight);
        (matched, best) = (matched + invitation.Weight, best + seen.BestOpen().Weight);
    }
}
