using MatchingService.Core.Capacity;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Takes out of a chosen day the donors and the slots that appeals have had since it was read. So an appeal neither
/// waits for a run to choose, nor makes it start again. The caller holds <see cref="AdvisoryLock.RegionBatches"/>.
/// </summary>
internal static class AppealOverlap
{
    public static async Task RemoveAsync(
        MatchingDb db,
        RegionDay day,
        DayOutcome outcome,
        CancellationToken cancellation
    )
    {
        var rounds = db.AppealRounds.Where(round => round.RegionId == day.Region.Id && round.Date == day.Date);
        var recipientIds = await rounds.Select(round => round.RecipientId).Distinct().ToListAsync(cancellation);
        if (recipientIds.Count == 0)
        {
            return;
        }

        var taken = await db
            .Database.SqlQuery<string>(
                $"""
                SELECT donor_id AS "Value" FROM appeal_rounds round, LATERAL (
                    SELECT donor_id FROM notifications
                    WHERE id > round.id AND id < (left(round.id::text, 28) || 'ffffffff')::uuid AND status <> 'failed'
                    OFFSET 0) AS n
                WHERE region_id = {day.Region.Id} AND date = {day.Date}
                """
            )
            .ToHashSetAsync(cancellation);
        Displace(
            outcome,
            [.. outcome.Picks.All().Where(pick => taken.Contains(pick.DonorId))],
            SkipReason.NotifiedRecently
        );

        var window = day.Visits.Window;
        var tallies = await db
            .VisitTallies.AsNoTracking()
            .Where(tally =>
                recipientIds.Contains(tally.RecipientId) && tally.Date >= window.From && tally.Date <= window.To
            )
            .ToListAsync(cancellation);
        foreach (var tally in tallies)
        {
            FitSlots(day, outcome, tally);
        }
    }

    /// <summary>Keeps the date's most valuable picks, for as long as it has room.</summary>
    private static void FitSlots(RegionDay day, DayOutcome outcome, VisitTally now)
    {
        var recipient = Array.FindIndex(day.Recipients, one => one.Id == now.RecipientId);
        if (recipient < 0 || day.Visits.SlotsOn(recipient, now.Date) is not { } slots)
        {
            return;
        }

        var fill = day.Visits.FillOn(recipient, now.Date);
        var filledSince = now.Expected - fill.Predicted;
        if (filledSince <= 0)
        {
            return;
        }

        var room = fill.RoomToday(slots) - filledSince;
        var over = new List<Pick>();
        var invited = outcome
            .Picks.InOrder()
            .Where(pick => pick.Numbers.Recipient == recipient && pick.Numbers.VisitDate == now.Date);
        foreach (
            var pick in invited
                .OrderByDescending(pick => day.Values.Of(pick.Numbers.BloodType).At(recipient))
                .ThenByDescending(pick => pick.Numbers.Weight)
        )
        {
            over.AddRange(room > SlotCalendar.LeastRoom ? [] : [pick]);
            room -= pick.Numbers.Weight * day.Region.SlotsPerAction;
        }

        Displace(outcome, over, SkipReason.Full);

        // The appeals would have had those slots under the baselines too.
        var at = outcome.BaselineTallies.FindIndex(tally =>
            tally.RecipientId == now.RecipientId && tally.Date == now.Date
        );
        if (at >= 0)
        {
            var chosen = outcome.BaselineTallies[at];
            outcome.BaselineTallies[at] = new BaselineTally
            {
                RecipientId = now.RecipientId,
                Date = now.Date,
                Rand = chosen.Rand + filledSince,
                Max = chosen.Max + filledSince,
            };
        }
    }

    private static void Displace(DayOutcome outcome, List<Pick> picks, SkipReason reason)
    {
        picks.ForEach(outcome.Picks.Remove);
        outcome.Displaced.AddRange(picks.Select(pick => new DisplacedPick(pick.Numbers, reason)));
        outcome.Skipped[(int)reason] += picks.Count;
        if (outcome.PicksMarkRandTurns)
        {
            outcome.RandNotified.AddRange(
                picks.Where(pick => pick.Numbers.Baseline.Attempt > 0).Select(pick => pick.DonorId)
            );
        }
    }
}

/// <summary>A pick whose donor or slot an appeal has taken.</summary>
internal sealed record DisplacedPick(PickNumbers Pick, SkipReason Reason);
