using MatchingService.Core;
using MatchingService.Core.Capacity;
using MatchingService.Core.Day;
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
internal sealed class BlockMatcher(
    RegionDay day,
    IReadOnlyList<ArmPlan> plans,
    SlotBook dates,
    long seed,
    DayOutcome outcome
)
{
    /// <param name="onProgress">Told how many donors have been seen.</param>
    public Task MatchAsync(IAsyncEnumerable<DonorRow[]> due, Action<int> onProgress, CancellationToken cancellation)
    {
        outcome.PicksMarkRandTurns = day.Region.Timing == Timing.Flexible;
        return day.ForEachBlockAsync(due, outcome, Match, onProgress, cancellation);
    }

    private void Match(ReadOnlySpan<DonorRow> donors, EdgeBlock edges, DayCounts counts)
    {
        var choices = new Choices(new(donors.Length), []);
        for (var index = 0; index < donors.Length; index++)
        {
            MatchDonor(donors[index], edges, index, counts, choices);
        }

        lock (outcome)
        {
            choices.Picks.ForEach(outcome.Picks.Add);
            outcome.RandNotified.AddRange(choices.RandNotified);
        }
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
            var details = new DonorDetails(donor.Id, edges.Facts(index), donor.BloodType);
            choices.Picks.Add(day.ToPick(details, arm, invitation, today.DistancesKm[edge], baseline));
        }
        else if (baseline.Attempt > 0 && outcome.PicksMarkRandTurns)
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

        counts.Due[arm] += day.IsRandDay(donor) ? 1 : 0;
        var baselines = attempt == 1 ? counts.Baselines : counts.RetryBaselines;
        return baselines.Add(today, open, day.LedgerIndex(arm, 0), attempt);
    }

    /// <summary>One block's part of <see cref="DayOutcome.Picks"/> and <see cref="DayOutcome.RandNotified"/>.</summary>
    private sealed record Choices(List<Pick> Picks, List<string> RandNotified);
}
