using System.Collections.Concurrent;
using MatchingService.Core;
using MatchingService.Core.Day;
using MatchingService.Core.Day.Rounding;
using MatchingService.Engine.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Scores the due donors in blocks, side by side, and brings each to the <see cref="Chooser"/>. Without caps a donor is
/// then done with, unless their policy divides them. Under caps they all wait. It touches no database.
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
    /// <summary>Each takes about three times the memory of a pick.</summary>
    private const int MostDividedInMemory = 100_000;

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
        using var divided = new SortedSpool<DividedPick>(DividedPick.Format, MostDividedInMemory);
        await Parallel.ForEachAsync(due, cancellation, (block, _) =>
        {
            var counts = idle.TryPop(out var spare) ? spare : new DayCounts(day);
            Match(day.KeepThoseTakingPart(block, counts), counts, divided);
            idle.Push(counts);
            onProgress(Interlocked.Add(ref seen, block.Length));
            return ValueTask.CompletedTask;
        });
        foreach (var counts in idle)
        {
            outcome.Add(counts);
        }

        Round(divided, cancellation);
        waiting?.Choose(cancellation);
    }

    private void Round(SortedSpool<DividedPick> divided, CancellationToken cancellation)
    {
        var rounding = new DayRounding<DividedPick>(chooser.Rounded, (donor, option) =>
        {
            if (donor.Settle(day, option) is { } pick)
            {
                outcome.Picks.Add(pick);
                return;
            }

            outcome.Skipped[(int)SkipReason.HeldByPolicy]++;
            if (UsesRandTurn(donor.Draft.Numbers.Baseline))
            {
                outcome.RandNotified.Add(donor.Draft.DonorId);
            }
        });
        foreach (var donor in divided.InOrder())
        {
            cancellation.ThrowIfCancellationRequested();
            rounding.Add(donor, donor.Split);
        }

        rounding.Finish();
    }

    /// <summary>Whether a donor without a pick has a turn of <c>rand</c>'s that a pick would have marked.</summary>
    private bool UsesRandTurn(Baseline baseline) => baseline.Attempt > 0 && outcome.PicksMarkRandTurns;

    private void Match(ReadOnlySpan<DonorRow> donors, DayCounts counts, SortedSpool<DividedPick> divided)
    {
        using var edges = new EdgeBlock(day, donors);
        counts.Unscored.Add(edges);
        var part = new BlockPart(new(waiting is null ? donors.Length : 0), [], [], []);
        for (var index = 0; index < donors.Length; index++)
        {
            MatchDonor(donors[index], edges, index, counts, part);
        }

        lock (outcome)
        {
            part.Picks.ForEach(outcome.Picks.Add);
            divided.AddRange(part.Divided);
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
        else if (chooser.ChooseAlone(due, seen, open, out var split) is { IsMatch: true } choice)
        {
            part.Picks.Add(day.ToPick(details, arm, chooser.Invite(index, due, seen, choice, open), baseline));
        }
        else if (split is not null)
        {
            part.Divided.Add(DividedPick.Of(day, chooser, due, seen, split.Value, details, open, baseline));
        }
        else
        {
            if (due.Arm != DueDonor.None)
            {
                counts.Skipped[(int)(open > 0 ? SkipReason.HeldByPolicy : day.WhyNoneIsOpen(donor, edges, index))]++;
            }

            if (UsesRandTurn(baseline))
            {
                part.RandNotified.Add(donor.Id);
            }
        }
    }

    /// <summary>What one block adds to the day, so that it takes the lock once.</summary>
    private sealed record BlockPart(
        List<Pick> Picks,
        List<DividedPick> Divided,
        List<string> RandNotified,
        List<(DueDonor, WaitingDonors.Note, DonorDetails)> Waiting
    );
}
