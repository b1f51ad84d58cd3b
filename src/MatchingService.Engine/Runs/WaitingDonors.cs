using MatchingService.Core;
using MatchingService.Core.Day;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// The due donors of a day under caps, who are chosen only when all have been scored. Some numbers for each stay in
/// memory, and the rest waits in <see cref="ScoredDonors"/>. One instance plays one day.
/// </summary>
internal sealed class WaitingDonors(RegionDay day, Chooser chooser, SlotCalendars calendars, DayOutcome outcome)
    : IDisposable
{
    // These three share their order, which has no bearing on the day.
    private readonly List<DueDonor> donors = [];
    private readonly List<Note> notes = [];
    private readonly ScoredDonors scored = new();

    /// <summary>Takes all the donors of a block, in its order. One thread at a time may call it.</summary>
    public void Add(List<(DueDonor, Note, DonorDetails)> block, EdgeBlock edges)
    {
        foreach (var (index, (donor, note, details)) in block.Index())
        {
            donors.Add(donor);
            notes.Add(note);
            scored.Add(details, edges.Recipients(index), edges.Weights(index), edges.DistancesKm(index));
        }
    }

    /// <summary>Adds the day's picks to the outcome, and replaces its baselines with those under the caps.</summary>
    public void Choose(CancellationToken cancellation)
    {
        scored.Complete();
        var today = new CappedDay(chooser, donors, scored.EdgesOf, cancellation);
        var baselines = new CappedBaselines(
            today,
            calendars.Rand,
            calendars.Max,
            groups: 2 * day.Arms.Count,
            day.ArmModels.SharedId is null ? [.. day.Arms.Select(arm => arm.Share)] : null
        );
        var admitted = today.Play(baselines);
        SetBaselines(baselines);
        AddPicks(admitted.Invitations, baselines.Totals);
        CountSkipped(admitted.Outcomes);
    }

    public void Dispose() => scored.Dispose();

    private void SetBaselines(CappedBaselines baselines)
    {
        outcome.Baselines = baselines.Totals;
        Array.Clear(outcome.Due);
        foreach (var donor in baselines.RandDonors)
        {
            outcome.Due[donors[donor].BaselineGroup % day.Arms.Count] += notes[donor].IsRandDay ? 1 : 0;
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
                var fill = day.Visits.FillOn(recipient, date);
                var limit = fill.Predicted + fill.RoomToday(slots);
                outcome.BaselineTallies.Add(
                    new BaselineTally
                    {
                        RecipientId = day.Recipients[recipient].Id,
                        Date = date,
                        Rand = limit - baselines.RandBook.Room[at],
                        Max = limit - baselines.MaxBook.Room[at],
                    }
                );
            }
        }
    }

    private void AddPicks(IReadOnlyList<Invitation> invitations, Baselines baselines)
    {
        // A lost notification takes its donor's part out of the baselines. Under caps they would have notified other
        // donors, so the parts are scaled: losing every notification must not take out more than there is.
        Baseline Uncapped(Invitation invitation) => notes[invitation.Donor].Baseline;
        static double Scale(double total, double parts) => parts > total ? total / parts : 1;
        var randScale = Scale(baselines.Rand.Sum(), invitations.Sum(invitation => Uncapped(invitation).RandWeight));
        var maxScale = Scale(baselines.Max.Sum(), invitations.Sum(invitation => Uncapped(invitation).MaxWeight));

        Pick ToPick(Invitation invitation)
        {
            var (attempt, randWeight, maxWeight) = Uncapped(invitation);
            var baseline = new Baseline(attempt, randScale * randWeight, maxScale * maxWeight);
            var donor = scored.DetailsOf(invitation.Donor);
            return day.ToPick(donor, donors[invitation.Donor].Arm, invitation, baseline);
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
                DonorOutcome.NoOpenRecipient => notes[donor].WhyNoneIsOpen,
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
    public readonly record struct Note(SkipReason WhyNoneIsOpen, bool IsRandDay, Baseline Baseline);
}
