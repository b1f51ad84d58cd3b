using System.Collections.Concurrent;
using MatchingService.Core.Capacity;
using MatchingService.Core.Day;
using MatchingService.Engine.Snapshot;
using MatchingService.Scoring.Features;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>What a day does with each donor around the choice itself, with caps or without.</summary>
internal static class DonorTurns
{
    /// <summary>Takes some donors who are due today for us or for <c>rand</c>, and counts on its own thread.</summary>
    public delegate void BlockWork(ReadOnlySpan<DonorRow> donors, EdgeBlock edges, DayCounts counts);

    /// <summary>Scores the blocks side by side, and adds what each has counted to the total.</summary>
    /// <param name="onProgress">Told how many donors have been seen.</param>
    public static async Task ForEachBlockAsync(
        this RegionDay day,
        IAsyncEnumerable<DonorRow[]> due,
        DayCounts total,
        BlockWork work,
        Action<int> onProgress,
        CancellationToken cancellation
    )
    {
        var idle = new ConcurrentStack<DayCounts>();
        var seen = 0;
        await Parallel.ForEachAsync(due, cancellation, (block, _) =>
        {
            var counts = idle.TryPop(out var spare) ? spare : new DayCounts(day);
            var donors = day.KeepThoseTakingPart(block, counts);
            using var edges = new EdgeBlock(day, donors);
            counts.Unscored.Add(edges);
            work(donors, edges, counts);
            idle.Push(counts);
            onProgress(Interlocked.Add(ref seen, block.Length));
            return ValueTask.CompletedTask;
        });
        foreach (var counts in idle)
        {
            total.Add(counts);
        }
    }

    public static bool IsRandDay(this RegionDay day, in DonorRow donor) =>
        donor.NextRandDay(day.Rules, day.Date) == day.Date;

    /// <summary>Those of today's visit dates that suit the donor.</summary>
    public static VisitDates DatesOf(this RegionDay day, in DonorRow donor) => donor.VisitDatesOn(day.Rules, day.Date);

    /// <summary>
    /// Counts a due donor's turn. One that may wait is used up, unless all of their recipients are closed or full.
    /// </summary>
    /// <param name="open">How many of their recipients have room for them.</param>
    /// <returns>Whether a turn that may wait is used up, which <see cref="DayOutcome.RandNotified"/> records.</returns>
    public static bool CountTurn(
        this RegionDay day,
        in DonorRow donor,
        EdgeBlock edges,
        int index,
        int open,
        DayCounts counts
    )
    {
        var mayWait = donor.HasWaitingTurn(day.Region);
        if (mayWait && open == 0 && !edges.Recipients(index).IsEmpty)
        {
            return false;
        }

        counts.Reach.Add(donor.Location, edges.AnyInRange(index));
        return mayWait;
    }

    /// <summary>Why a donor of a block has no open recipient.</summary>
    public static SkipReason WhyNoneIsOpen(this RegionDay day, in DonorRow donor, EdgeBlock edges, int index) =>
        edges.Unscored(index).Count > 0 ? SkipReason.Unscored
        : !edges.AnyInRange(index) ? SkipReason.NoRecipientInRange
        : edges.Recipients(index).IsEmpty ? SkipReason.NoCompatibleRecipient
        : day.CapsBarAll(donor, edges.Recipients(index)) ? SkipReason.YearlyCap
        : SkipReason.NoOpenRecipient;

    public static Pick ToPick(
        this RegionDay day,
        in DonorDetails donor,
        int arm,
        Invitation invitation,
        double distanceKm,
        Baseline baseline
    )
    {
        var features = new float[FeatureCatalogue.Count];
        FeatureCatalogue.Write(donor.Facts, day.RecipientFacts[invitation.Recipient], distanceKm, features);
        return new Pick(
            donor.Id,
            invitation.Recipient,
            arm,
            invitation.Weight,
            distanceKm,
            invitation.Candidates,
            invitation.Propensity,
            features,
            donor.Facts.AttributesJson,
            baseline,
            day.Visits.Window.From.AddDays(invitation.Date),
            donor.BloodType
        );
    }

    // One who is not due for us is counted, even if they are kept for rand.
    private static Span<DonorRow> KeepThoseTakingPart(this RegionDay day, DonorRow[] block, DayCounts counts)
    {
        var kept = 0;
        foreach (ref readonly var donor in block.AsSpan())
        {
            var reason = donor.WhyNotDue(day.Rules, day.Date);
            if (reason is not null)
            {
                counts.Skipped[(int)reason]++;
            }

            if (reason is null || day.IsRandDay(donor))
            {
                block[kept++] = donor;
            }
        }

        return block.AsSpan(0, kept);
    }

    private static bool CapsBarAll(this RegionDay day, in DonorRow donor, ReadOnlySpan<int> recipients)
    {
        foreach (var recipient in recipients)
        {
            if (!donor.IsAtCap(day.Rules, day.Recipients[recipient].Product, day.Date))
            {
                return false;
            }
        }

        return true;
    }
}
