using MatchingService.Core;
using MatchingService.Core.Day;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// The due donors of a day under caps, who are chosen only when all have been scored. They wait in
/// <see cref="ScoredDonors"/>, and their order in spools. One instance plays one day.
/// </summary>
internal sealed class WaitingDonors(RegionDay day, Chooser chooser, SlotCalendars calendars, DayOutcome outcome)
    : IDisposable
{
    private readonly ScoredDonors scored = new();
    private readonly List<SortedSpool<PlaceInLine>> lines = [];

    /// <summary>What the baselines would have had from the donors whom we notify, with no caps.</summary>
    private (double Rand, double Max) parts;

    /// <summary>Takes all the donors of a block, in its order. One thread at a time may call it.</summary>
    public void Add(List<(DueDonor, Note, DonorDetails)> block, EdgeBlock edges)
    {
        foreach (var (index, donor) in block.Index())
        {
            scored.Add(donor, edges.Recipients(index), edges.Weights(index), edges.DistancesKm(index));
        }
    }

    /// <summary>Adds the day's picks to the outcome, and replaces its baselines with those under the caps.</summary>
    public void Choose(CancellationToken cancellation)
    {
        scored.Complete();
        var today = new CappedDay(chooser, scored.Count, scored.Keys, scored.DonorAt, cancellation)
        {
            NewLine = NewLine,
        };
        var baselines = new CappedBaselines(
            today,
            calendars.Rand,
            calendars.Max,
            groups: 2 * day.Arms.Count,
            day.ArmModels.SharedId is null ? [.. day.Arms.Select(arm => arm.Share)] : null
        );
        var admitted = today.Play(baselines, AddPick);
        SetBaselines(baselines);
        AmendPicks(baselines.Totals, admitted.LimitBinds);
        CountSkipped(admitted.Outcomes);
    }

    public void Dispose()
    {
        scored.Dispose();
        lines.ForEach(line => line.Dispose());
    }

    private SortedSpool<PlaceInLine> NewLine()
    {
        lines.Add(new(SpoolFormat.Plain<PlaceInLine>()));
        return lines[^1];
    }

    private void SetBaselines(CappedBaselines baselines)
    {
        outcome.Baselines = baselines.Totals;
        Array.Clear(outcome.Due);
        foreach (var donor in baselines.RandDonors)
        {
            var (due, note) = scored.NotedAt(donor);
            outcome.Due[due.BaselineGroup % day.Arms.Count] += note.IsRandDay ? 1 : 0;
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

    private void AddPick(DueDonor donor, Invitation invitation)
    {
        var baseline = scored.NotedAt(invitation.Donor).Note.Baseline;
        parts = (parts.Rand + baseline.RandWeight, parts.Max + baseline.MaxWeight);
        outcome.Picks.Add(day.ToPick(scored.DetailsOf(invitation.Donor), donor.Arm, invitation, baseline));
    }

    private void AmendPicks(Baselines baselines, bool limitBinds)
    {
        // A lost notification takes its donor's part out of the baselines. Under caps they would have notified other
        // donors, so the parts are scaled: losing every notification must not take out more than there is.
        static double Scale(double total, double parts) => parts > total ? total / parts : 1;
        var (rand, max) = (Scale(baselines.Rand.Sum(), parts.Rand), Scale(baselines.Max.Sum(), parts.Max));
        outcome.Picks.Amend = pick =>
            pick with
            {
                Baseline = new(pick.Baseline.Attempt, rand * pick.Baseline.RandWeight, max * pick.Baseline.MaxWeight),
                Propensity = limitBinds ? null : pick.Propensity,
            };
    }

    private void CountSkipped(DonorOutcome[] outcomes)
    {
        foreach (var (donor, result) in outcomes.Index())
        {
            SkipReason? reason = result switch
            {
                DonorOutcome.NoOpenRecipient => scored.NotedAt(donor).Note.WhyNoneIsOpen,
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
