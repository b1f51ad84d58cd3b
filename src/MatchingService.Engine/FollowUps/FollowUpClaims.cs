using MatchingService.Engine.Delivery;
using MatchingService.Engine.Models;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.FollowUps;

/// <summary>Shares the unsent follow-ups among senders. Cancellations and moves go first, the nearest date first.</summary>
internal static class FollowUpClaims
{
    /// <param name="regionId">Null for every region.</param>
    public static async Task<List<ClaimedFollowUp>> LeaseAsync(
        MatchingDb db,
        ModelRegistry models,
        string? regionId,
        int limit,
        DateTimeOffset now,
        DateTimeOffset until
    )
    {
        await SendingHold.RequireOffAsync(db);
        await FollowUpClock.FollowAsync(db);
        var leased = await db.InTransactionAsync(async () =>
        {
            await db.LockAsync(AdvisoryLock.FollowUps);
            var ids = await Free(db, regionId, now).Take(limit).Select(row => row.Id).ToListAsync();
            if (ids.Count == 0)
            {
                return [];
            }

            await db.Database.ExecuteSqlAsync(
                $"""
                UPDATE follow_ups SET leased_until = {until},
                    wording = CASE WHEN leased_until IS NULL THEN wording_now(recipient_id, visit_date) ELSE wording END,
                    moved_to_wording = CASE WHEN leased_until IS NULL
                        THEN wording_now(moved_to_recipient_id, moved_to_date) ELSE moved_to_wording END
                WHERE id = ANY({ids})
                """
            );

            // The ids are the caller's, but a donor may have moved to another region since.
            return await InOrder(db.FollowUps.IgnoreQueryFilters().AsNoTracking().Where(row => ids.Contains(row.Id)))
                .Join(
                    db.Donors,
                    row => row.DonorId,
                    donor => donor.Id,
                    (row, donor) =>
                        new
                        {
                            Row = row,
                            donor.Attributes,
                            donor.BloodType,
                        }
                )
                .ToListAsync();
        });
        var views = await NextVisits.ViewsAsync(db, models, leased.ConvertAll(one => one.Row), now, default);
        var shortages = await Shortages.ReadAsync(db, views.Select(PlaceOf), now);
        return
        [
            .. views.Zip(leased, (view, one) =>
                new ClaimedFollowUp(view, one.Attributes.Categories(), shortages.IsShort(PlaceOf(view), one.BloodType))
            ),
        ];
    }

    private static string PlaceOf(FollowUpView view) =>
        (view.MovedTo ?? view.NextVisit)?.RecipientId ?? view.RecipientId;

    private static IQueryable<FollowUp> Free(MatchingDb db, string? regionId, DateTimeOffset now)
    {
        var quiet = db.RegionClocks.Where(clock => !clock.IsSending).Select(clock => clock.RegionId);
        var optingOut = db.OptingOut();
        return InOrder(
            db.FollowUps.Where(row => row.Status == NotificationStatus.Chosen && !optingOut.Contains(row.DonorId))
                .Where(row => row.LeasedUntil == null || row.LeasedUntil <= now)
                .Where(row => regionId == null || row.RegionId == regionId)
                .Where(row =>
                    row.Kind == FollowUpKind.Cancelled
                    || row.Kind == FollowUpKind.Moved
                    || !quiet.Contains(row.RegionId)
                )
        );
    }

    private static IQueryable<FollowUp> InOrder(IQueryable<FollowUp> rows) =>
        rows.OrderBy(row => row.Kind == FollowUpKind.Missed)
            .ThenBy(row => row.Kind == FollowUpKind.Reminder)
            .ThenBy(row => row.VisitDate)
            .ThenBy(row => row.Number);
}
