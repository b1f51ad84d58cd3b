using MatchingService.Engine.Runs;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Appeals;

/// <summary>
/// Stores the notifications of one search, in the caller's transaction. The trigger on notifications holds the gap
/// between a donor's notifications and the slots, as it does for a run.
/// </summary>
internal static class RoundWriter
{
    public static async Task WriteAsync(MatchingDb db, AppealMatch match, CancellationToken cancellation)
    {
        var day = match.Day;
        var round = new AppealRound
        {
            Id = RunIds.NewRun(day.Date),
            AppealId = match.Appeal.Id,
            RegionId = day.Region.Id,
            RecipientId = match.Appeal.RecipientId,
            Date = day.Date,
            ExpiresAt = day.Region.EndOf(day.Date),
            K = day.Region.K,
            ModelId = day.Model.Id,
            Notified = match.Chosen.Count,
        };

        await SlotLimits.StateAsync(
            db,
            [new(round.RecipientId, match.Appeal.VisitDate, match.Searched.Fill)],
            cancellation
        );

        // Into the table itself, since only that has the trigger for appeals.
        NotificationWriter.Copy(db, "notifications", round.Id, day, match.Picks(), round.AppealId);

        await db.LockAsync(AdvisoryLock.RunOrder, cancellation);
        round.Sequence = await db.NextSequenceAsync(cancellation);
        db.Add(round);
        await db.SaveChangesAsync(cancellation);
    }
}
