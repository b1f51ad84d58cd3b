using MatchingService.Core.Capacity;
using MatchingService.Core.Day;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Core.Supply;
using MatchingService.Core.Supply.Need;
using MatchingService.Engine.Snapshot;
using MatchingService.Scoring;
using MatchingService.Scoring.Learning;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Reads and scores those who may be asked today under <c>volume: needed</c>, whatever their turn. A large region has
/// enough to choose from in a few days' turns, so it reads more only of the groups that run short of donors.
/// </summary>
internal sealed class PoolReader(MatchingDb db, RegionDay day, RegionNeed need, SlotCalendar today, Purposes purposes)
{
    private readonly SlotBook morning = new(today);

    // Were each arm's donors ranked by its own model, the arms would be sent different kinds of donor.
    private readonly EdgeScorer? common = day.ArmModels.SharedId is null ? day.ArmModels.ControlScorer : null;

    public DonorPool Pool { get; } = new(purposes, need.Fairness);

    public FairShares Shares { get; } = new(purposes, day.Arms.Count);

    /// <summary>By <see cref="PoolDonor.Number"/>.</summary>
    public List<string> Ids { get; } = [];

    /// <summary>Of those who were read and are not in the pool.</summary>
    public DayCounts Counts { get; } = new(day);

    /// <param name="leastDonors">About how many to read at least, and at most for the groups that run short.</param>
    public async Task ReadAsync(int leastDonors, CancellationToken cancellation)
    {
        var k = day.Region.K;
        var inTurn = Math.Max(1.0, (double)day.DonorCount / k);
        var turns = (int)Math.Min(k, Math.Ceiling(leastDonors / inTurn));
        Pool.AddTurns(DonorPool.AllGroups, turns);
        await AddAsync(
            DonorReader.TurnsAsync(db, day.Region, day.Date, turns, groups: null, cancellation),
            cancellation
        );
        if (turns == k || NeedGate.ShortOfDonors(Pool, need.Stocks, need.Yield) is not [_, ..] groups)
        {
            return;
        }

        var ofGroups = groups.Sum(group => Pool.Groups[DonorPool.PlaceOf(group)].InOneTurn);
        var more = (int)Math.Clamp(Math.Max(leastDonors, inTurn / 2) / ofGroups, 1, k - turns);
        Pool.AddTurns(groups.Cast<StockGroup?>(), more);
        short[] numbers = [.. groups.Select(group => (short)group)];
        await AddAsync(
            DonorReader.TurnsAsync(db, day.Region, day.Date.AddDays(turns), more, numbers, cancellation),
            cancellation
        );
    }

    private async Task AddAsync(IAsyncEnumerable<DonorRow[]> blocks, CancellationToken cancellation) =>
        await Parallel.ForEachAsync(blocks, cancellation, (block, _) =>
        {
            Add(block);
            return ValueTask.CompletedTask;
        });

    private void Add(DonorRow[] block)
    {
        var barred = new List<(StockGroup? Group, SkipReason Reason)>();
        var free = new List<(DueDonor Due, Usefulness Usefulness, bool IsTurn)>(block.Length);
        foreach (var read in block)
        {
            var donor = Turn.Waived(read, day.Date);
            if (donor.WhyNotDue(day.Rules, day.Date) is { } reason)
            {
                barred.Add(((StockGroup?)donor.BloodType, reason));
                continue;
            }

            block[free.Count] = donor;
            var due = new DueDonor(Draws.Hash(donor.Id))
            {
                Arm = day.ArmOf(donor.Id),
                Dates = donor.VisitDatesOn(day.Rules, day.Date),
            };
            free.Add((due, default, Turn.FirstFrom(read, day.Region, day.Date.DayNumber) == day.Date.DayNumber));
        }

        using var edges = new EdgeBlock(day, block.AsSpan(0, free.Count));
        using var alike = common is null ? null : new EdgeBlock(day, block.AsSpan(0, free.Count), common);
        for (var index = 0; index < free.Count; index++)
        {
            var intervalDays = day.Rules.LimitsOf(Product.Whole, block[index].Sex).IntervalDays;
            free[index] = free[index] with { Usefulness = edges.Facts(index).UsefulnessOf(intervalDays) };
        }

        lock (Pool)
        {
            Counts.Unscored.Add(edges);
            barred.ForEach(one => Skip(one.Group, one.Reason));
            foreach (var (index, (due, usefulness, isTurn)) in free.Index())
            {
                var donor = new PoolDonor(Ids.Count, due.Key, (StockGroup?)block[index].BloodType, isTurn, usefulness);
                Enter(block[index], donor, due, edges, alike ?? edges, index);
            }
        }
    }

    private void Enter(
        in DonorRow row,
        in PoolDonor donor,
        in DueDonor due,
        EdgeBlock edges,
        EdgeBlock ranked,
        int index
    )
    {
        if (donor.IsTurn)
        {
            Counts.Reach.Add(row.Location, edges.AnyInRange(index));
        }

        var seen = due.SeenIn(morning, 0, edges.Recipients(index), edges.Weights(index), edges.DistancesKm(index));
        if (seen.CountOpen() == 0)
        {
            var isFull = morning.AnyOpen(seen.Recipients, due.Dates);
            Skip(donor.Group, isFull ? SkipReason.Full : day.WhyNoneIsOpen(row, edges, index));
            return;
        }

        Shares.Add(due.Arm, seen);
        Pool.Add(
            donor,
            ranked == edges
                ? seen
                : due.SeenIn(morning, 0, ranked.Recipients(index), ranked.Weights(index), ranked.DistancesKm(index))
        );
        Ids.Add(row.Id);
    }

    private void Skip(StockGroup? group, SkipReason reason)
    {
        Counts.Skipped[(int)reason]++;
        if (reason == SkipReason.NotifiedRecently)
        {
            Pool.AddResting(group);
        }
        else if (
            reason is SkipReason.NotDue or SkipReason.NoOpenRecipient or SkipReason.Full or SkipReason.VisitWeekdays
        )
        {
            Pool.AddWaiting(group);
        }
    }
}
