using System.Collections.Concurrent;
using MatchingService.Core;
using MatchingService.Core.Admission;
using MatchingService.Core.Capacity;
using MatchingService.Core.Policies;
using MatchingService.Engine.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Makes today's choice for each donor, on a day with no slots and no limit. It touches no database, and its blocks run
/// side by side.
/// </summary>
/// <param name="dates">Today's visit dates. They are only read.</param>
internal sealed class BlockMatcher(RegionDay day, IReadOnlyList<ArmPlan> plans, SlotBook dates, long seed)
{
    /// <param name="onProgress">Told how many donors have been seen.</param>
    public async Task MatchAsync(
        IAsyncEnumerable<DonorRow[]> due,
        DayOutcome outcome,
        Action<int> onProgress,
        CancellationToken cancellation
    )
    {
        outcome.PicksMarkRandTurns = day.Region.Timing == Timing.Flexible;
        var idle = new ConcurrentStack<DayCounts>();
        var seen = 0;
        await Parallel.ForEachAsync(due, cancellation, (block, _) =>
        {
            var counts = idle.TryPop(out var spare) ? spare : new DayCounts(day);
            var choices = Match(block, counts);
            idle.Push(counts);
            lock (outcome)
            {
                choices.Picks.ForEach(outcome.Picks.Add);
                outcome.RandNotified.AddRange(choices.RandNotified);
                onProgress(seen += block.Length);
            }

            return ValueTask.CompletedTask;
        });
        foreach (var counts in idle)
        {
            outcome.Add(counts);
        }
    }

    private Choices Match(DonorRow[] block, DayCounts counts)
    {
        var count = 0;
        foreach (ref readonly var donor in block.AsSpan())
        {
            if (day.TakesPart(donor, counts))
            {
                block[count++] = donor;
            }
        }

        var choices = new Choices(new(count), []);
        using var edges = new EdgeBlock(day, block.AsSpan(0, count));
        counts.Unscored.Add(edges);
        for (var index = 0; index < count; index++)
        {
            MatchDonor(block[index], edges, index, counts, choices);
        }

        return choices;
    }

    private void MatchDonor(in DonorRow donor, EdgeBlock edges, int index, DayCounts counts, Choices choices)
    {
        var arm = day.ArmOf(donor.Id);
        var plan = plans[arm];
        var suiting = day.DatesOf(donor);
        var recipients = edges.Recipients(index);
        var today = new DonorDay(
            plan.IndexOf(donor.Id),
            plan.Day,
            recipients,
            edges.Weights(index),
            dates.HasRoomOn(suiting, recipients)
        )
        {
            Value = day.Values.Of(donor.BloodType),
            Dates = suiting,
            DistancesKm = edges.DistancesKm(index),
            Cadence = donor.CadenceFrom(day.Rules, day.Date, day.Date),
        };
        var open = today.CountOpen();
        var baseline = open > 0 ? AddBaseline(donor, today, open, arm, counts) : default;
        var choice = Choice.None;
        if (donor.WhyNotDue(day.Rules, day.Date) is null)
        {
            if (day.CountTurn(donor, edges, index, open, counts))
            {
                choices.RandNotified.Add(donor.Id);
            }

            var draws = new Draws((ulong)seed, Draws.Hash(donor.Id), day.Date.DayNumber);
            choice = open > 0 ? plan.Policy.Choose(today, ref draws) : Choice.None;
            if (!choice.IsMatch)
            {
                counts.Skipped[(int)(open > 0 ? SkipReason.HeldByPolicy : day.WhyNoneIsOpen(donor, edges, index))]++;
            }
        }

        if (choice.IsMatch)
        {
            var (edge, recipient) = (choice.Edge, recipients[choice.Edge]);
            var date = dates.EarliestDate(recipient, suiting);
            var invitation = new Invitation(index, recipient, date, today.Weights[edge], open, choice.Propensity);
            choices.Picks.Add(
                day.ToPick(donor, edges.Facts(index), arm, invitation, today.DistancesKm[edge], baseline)
            );
        }
        else if (baseline.Attempt > 0 && day.Region.Timing == Timing.Flexible)
        {
            choices.RandNotified.Add(donor.Id);
        }
    }

    private Baseline AddBaseline(in DonorRow donor, in DonorDay today, int open, int arm, DayCounts counts)
    {
        var attempt = day.FailedTurns.RandAttempt(donor);
        if (attempt == 0)
        {
            return default;
        }

        day.CountRandTurn(donor, arm, counts);
        var baselines = attempt == 1 ? counts.Baselines : counts.RetryBaselines;
        return baselines.Add(today, open, day.LedgerIndex(arm, 0), attempt);
    }

    /// <summary>One block's part of <see cref="DayOutcome.Picks"/> and <see cref="DayOutcome.RandNotified"/>.</summary>
    private sealed record Choices(List<Pick> Picks, List<string> RandNotified);
}
