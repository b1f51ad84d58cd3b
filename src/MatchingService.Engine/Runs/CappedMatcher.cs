using MatchingService.Core;
using MatchingService.Core.Capacity;
using MatchingService.Core.Day;
using MatchingService.Core.Policies;
using MatchingService.Engine.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Makes today's choices where donors compete for slots or a daily limit. That needs an order of all the due donors, so
/// some numbers for each stay in memory. The rest waits in <see cref="ScoredDonors"/>. One instance plays one day.
/// </summary>
internal sealed class CappedMatcher(
    RegionDay day,
    IReadOnlyList<ArmPlan> plans,
    SlotCalendars calendars,
    long seed,
    DayOutcome outcome
) : IDisposable
{
    /// <summary>The dates before any of today's notifications. They are only read.</summary>
    private readonly SlotBook morning = new(calendars.Real);

    // These three share their order, which has no bearing on the day.
    private readonly List<DueDonor> donors = [];
    private readonly List<Turn> turns = [];
    private readonly ScoredDonors scored = new();

    /// <param name="onProgress">Told how many donors have been seen.</param>
    public async Task MatchAsync(
        IAsyncEnumerable<DonorRow[]> due,
        Action<int> onProgress,
        CancellationToken cancellation
    )
    {
        await day.ForEachBlockAsync(due, outcome, Score, onProgress, cancellation);
        scored.Complete();
        var today = new CappedDay
        {
            Donors = donors,
            EdgesOf = asked => asked.Select(donor => scored.EdgesOf(donor).Edges),
            Calendar = calendars.Real,
            DailyLimit = day.Region.DailyLimit,
            Seed = (ulong)seed,
            DayNumber = day.Date.DayNumber,
            Cancellation = cancellation,
        };
        var baselines = new CappedBaselines(
            today,
            calendars.Rand,
            calendars.Max,
            groups: 2 * day.Arms.Count,
            day.ArmModels.SharedId is null ? [.. day.Arms.Select(arm => arm.Share)] : null
        );
        var admitted = today.Play(
            [.. plans.Zip(day.Arms, (plan, arm) => new ArmPolicy(plan.Policy, plan.Day, arm.Share))],
            baselines
        );
        AddBaselines(baselines);
        AddPicks(admitted.Invitations, baselines);
        CountSkipped(admitted.Outcomes);
    }

    public void Dispose() => scored.Dispose();

    private void Score(ReadOnlySpan<DonorRow> rows, EdgeBlock block, DayCounts counts)
    {
        var read = new (DueDonor Due, Turn Turn, DonorDetails Details)[rows.Length];
        var usedUp = new List<string>();
        for (var index = 0; index < rows.Length; index++)
        {
            ref readonly var donor = ref rows[index];
            var attempt = day.FailedTurns.RandAttempt(donor);
            var due = Describe(donor, attempt);
            var recipients = block.Recipients(index);
            var today = new DonorDay(
                DonorDay.Unplanned,
                0,
                recipients,
                block.Weights(index),
                morning.HasRoomOn(due.Dates, recipients)
            );
            var open = today.CountOpen();
            var baseline = open > 0 && attempt > 0 ? Baseline.Of(today, open, attempt) : default;
            if (due.Arm != DueDonor.None && day.CountTurn(donor, block, index, open, counts))
            {
                usedUp.Add(donor.Id);
            }

            read[index] = (
                due,
                new Turn(day.WhyNoneIsOpen(donor, block, index), day.IsRandDay(donor), baseline),
                new DonorDetails(donor.Id, block.Facts(index), donor.BloodType)
            );
        }

        lock (outcome)
        {
            outcome.RandNotified.AddRange(usedUp);
            foreach (var (index, donor) in read.Index())
            {
                donors.Add(donor.Due);
                turns.Add(donor.Turn);
                scored.Add(donor.Details, block.Recipients(index), block.Weights(index), block.DistancesKm(index));
            }
        }
    }

    private DueDonor Describe(in DonorRow donor, short randAttempt)
    {
        var arm = day.ArmOf(donor.Id);
        return new DueDonor(Draws.Hash(donor.Id))
        {
            Arm = donor.WhyNotDue(day.Rules, day.Date) is null ? arm : DueDonor.None,

            // The arms' first tries, and then their retries.
            BaselineGroup = randAttempt == 0 ? DueDonor.None : arm + (randAttempt > 1 ? day.Arms.Count : 0),
            PlanIndex = plans[arm].IndexOf(donor.Id),
            Value = day.Values.Of(donor.BloodType),
            Dates = day.DatesOf(donor),
            Cadence = donor.CadenceFrom(day.Rules, day.Date, day.Date),
        };
    }

    private void AddBaselines(CappedBaselines baselines)
    {
        var ledgerRows = outcome.Baselines.Rand.Length;
        baselines.Rand.AsSpan(0, ledgerRows).CopyTo(outcome.Baselines.Rand);
        baselines.Max.AsSpan(0, ledgerRows).CopyTo(outcome.Baselines.Max);
        baselines.Rand.AsSpan(ledgerRows).CopyTo(outcome.RetryBaselines.Rand);
        baselines.Max.AsSpan(ledgerRows).CopyTo(outcome.RetryBaselines.Max);
        foreach (var donor in baselines.RandDonors)
        {
            outcome.Due[donors[donor].BaselineGroup % day.Arms.Count] += turns[donor].IsRandDay ? 1 : 0;
            if (day.Region.Timing == Timing.Flexible)
            {
                outcome.RandNotified.Add(scored.DetailsOf(donor).Id);
            }
        }

        for (var at = 0; at < calendars.Real.Room.Length; at++)
        {
            var (offset, recipient) = Math.DivRem(at, day.Recipients.Length);
            var date = day.Visits.Window.From.AddDays(offset);
            if (calendars.Real.Chance[at] == 1 && day.Visits.SlotsOn(recipient, date) is { } slots)
            {
                outcome.BaselineTallies.Add(
                    new BaselineTally
                    {
                        RecipientId = day.Recipients[recipient].Id,
                        Date = date,
                        Rand = slots - baselines.RandBook.Room[at],
                        Max = slots - baselines.MaxBook.Room[at],
                    }
                );
            }
        }
    }

    private void AddPicks(IReadOnlyList<Invitation> invitations, CappedBaselines baselines)
    {
        // A lost notification takes its donor's part out of the baselines. Under caps they would have notified other
        // donors, so the parts are scaled: losing every notification must not take out more than there is.
        Baseline Uncapped(Invitation invitation) => turns[invitation.Donor].Baseline;
        static double Scale(double total, double parts) => parts > total ? total / parts : 1;
        var randScale = Scale(baselines.Rand.Sum(), invitations.Sum(invitation => Uncapped(invitation).RandWeight));
        var maxScale = Scale(baselines.Max.Sum(), invitations.Sum(invitation => Uncapped(invitation).MaxWeight));

        Pick ToPick(Invitation invitation)
        {
            var (edges, distancesKm) = scored.EdgesOf(invitation.Donor);
            var distanceKm = distancesKm.Span[edges.Recipients.Span.IndexOf(invitation.Recipient)];
            var (attempt, randWeight, maxWeight) = Uncapped(invitation);
            var baseline = new Baseline(attempt, randScale * randWeight, maxScale * maxWeight);
            var donor = scored.DetailsOf(invitation.Donor);
            return day.ToPick(donor, donors[invitation.Donor].Arm, invitation, distanceKm, baseline);
        }

        foreach (var pick in invitations.AsParallel().Select(ToPick))
        {
            outcome.Picks.Add(pick);
        }
    }

    private void CountSkipped(DonorOutcome[] outcomes)
    {
        foreach (var (donor, result) in outcomes.Index())
        {
            SkipReason? reason = result switch
            {
                DonorOutcome.NoOpenRecipient => turns[donor].WhyNoneIsOpen,
                DonorOutcome.HeldByPolicy => SkipReason.HeldByPolicy,
                DonorOutcome.Full => SkipReason.Full,
                DonorOutcome.DailyLimit => SkipReason.DailyLimit,
                _ => null,
            };
            if (reason is not null)
            {
                outcome.Skipped[(int)reason]++;
            }
        }
    }

    /// <param name="Baseline">As if the baselines had no caps to reach today.</param>
    private readonly record struct Turn(SkipReason WhyNoneIsOpen, bool IsRandDay, Baseline Baseline);
}
