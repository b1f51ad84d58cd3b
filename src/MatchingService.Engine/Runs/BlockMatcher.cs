using System.Collections.Concurrent;
using MatchingService.Core;
using MatchingService.Core.Day;
using MatchingService.Engine.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Scores the due donors in blocks, side by side, and brings each to the <see cref="Chooser"/>. Without caps a donor is
/// then done with. Under caps they wait for all the others. It touches no database.
/// </summary>
/// <param name="waiting">Null on a day without caps.</param>
internal sealed class BlockMatcher(
    RegionDay day,
    IReadOnlyList<ArmPlan> plans,
    Chooser chooser,
    WaitingDonors? waiting,
    DayOutcome outcome
)
{
    /// <param name="due">Those who are due today for us or for <c>rand</c>.</param>
    /// <param name="onProgress">Told how many donors have been seen.</param>
    public async Task MatchAsync(
        IAsyncEnumerable<DonorRow[]> due,
        Action<int> onProgress,
        CancellationToken cancellation
    )
    {
        outcome.PicksMarkRandTurns = waiting is null && day.Region.Timing == Timing.Flexible;
        var idle = new ConcurrentStack<DayCounts>();
        var seen = 0;
        await Parallel.ForEachAsync(due, cancellation, (block, _) =>
        {
            var counts = idle.TryPop(out var spare) ? spare : new DayCounts(day);
            Match(day.KeepThoseTakingPart(block, counts), counts);
            idle.Push(counts);
            onProgress(Interlocked.Add(ref seen, block.Length));
            return ValueTask.CompletedTask;
        });
        foreach (var counts in idle)
        {
            outcome.Add(counts);
        }

        waiting?.Choose(cancellation);
    }

    private void Match(ReadOnlySpan<DonorRow> donors, DayCounts counts)
    {
        using var edges = new EdgeBlock(day, donors);
        counts.Unscored.Add(edges);
        var part = new BlockPart(new(waiting is null ? donors.Length : 0), [], []);
        for (var index = 0; index < donors.Length; index++)
        {
            MatchDonor(donors[index], edges, index, counts, part);
        }

        lock (outcome)
        {
            part.Picks.ForEach(outcome.Picks.Add);
            outcome.RandNotified.AddRange(part.RandNotified);
            waiting?.Add(part.Waiting, edges);
        }
    }

    private void MatchDonor(in DonorRow donor, EdgeBlock edges, int index, DayCounts counts, BlockPart part)
    {
        var arm = day.ArmOf(donor.Id);
        var attempt = day.FailedTurns.RandAttempt(donor);
        var due = day.Describe(donor, arm, attempt, plans[arm].IndexOf(donor.Id));
        var seen = chooser.See(due, edges.Recipients(index), edges.Weights(index), edges.DistancesKm(index));
        var open = seen.CountOpen();
        var baseline = default(Baseline);
        if (open > 0 && attempt > 0)
        {
            counts.Due[arm] += day.IsRandDay(donor) ? 1 : 0;
            baseline = counts.Baselines.Add(seen, open, due.BaselineGroup, attempt);
        }

        if (due.Arm != DueDonor.None && day.CountTurn(donor, edges, index, open, counts))
        {
            part.RandNotified.Add(donor.Id);
        }

        var details = new DonorDetails(donor.Id, edges.Facts(index), donor.BloodType);
        if (waiting is not null)
        {
            part.Waiting.Add(
                (due, new(day.WhyNoneIsOpen(donor, edges, index), day.IsRandDay(donor), baseline), details)
            );
        }
        else if (chooser.InviteAlone(index, due, seen, open) is { } invitation)
        {
            part.Picks.Add(day.ToPick(details, arm, invitation, baseline));
        }
        else
        {
            if (due.Arm != DueDonor.None)
            {
                counts.Skipped[(int)(open > 0 ? SkipReason.HeldByPolicy : day.WhyNoneIsOpen(donor, edges, index))]++;
            }

            if (baseline.Attempt > 0 && outcome.PicksMarkRandTurns)
            {
                part.RandNotified.Add(donor.Id);
            }
        }
    }

    /// <summary>What one block adds to the day, so that it takes the lock once.</summary>
    private sealed record BlockPart(
        List<Pick> Picks,
        List<string> RandNotified,
        List<(DueDonor, WaitingDonors.Note, DonorDetails)> Waiting
    );
}
