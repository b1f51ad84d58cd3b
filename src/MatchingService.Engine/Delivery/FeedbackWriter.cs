using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

internal static class FeedbackWriter
{
    /// <summary>
    /// Stores actions in the caller's transaction. An action proves delivery, so its notification becomes <c>sent</c>.
    /// </summary>
    public static async Task<FeedbackResult> RecordAsync(
        MatchingDb db,
        IReadOnlyList<FeedbackBody> items,
        DateTimeOffset now
    )
    {
        Guid[] ids = [.. items.Select(item => item.NotificationId).Distinct()];
        var notifications = await IssuedIds.LockAsync(db, ids);
        var regions = await db.Regions.AsNoTracking().ToDictionaryAsync(region => region.Id);
        var known = (
            await db
                .Feedback.Where(entry => ids.Contains(entry.NotificationId))
                .Select(entry => new { entry.NotificationId, entry.Action })
                .ToListAsync()
        )
            .Select(entry => (entry.NotificationId, entry.Action))
            .ToHashSet();

        var added = new List<FeedbackEntry>();
        var history = new List<(string Donor, DateOnly? Acted, DateOnly? Donated)>();
        var present = items.Where(item => notifications.ContainsKey(item.NotificationId)).ToList();
        foreach (var item in present)
        {
            var notification = notifications[item.NotificationId];
            var region = regions[notification.RegionId];
            var occurredAt = item.OccurredAt?.In(region.Zone) ?? now;
            var isNew = known.Add((item.NotificationId, item.Action));
            if (isNew)
            {
                added.Add(
                    new FeedbackEntry
                    {
                        NotificationId = item.NotificationId,
                        Action = item.Action,
                        OccurredAt = occurredAt,
                        ReceivedAt = now,
                    }
                );
            }

            // A repeat with no time of its own must not move the donation to the day of the retry.
            var donated = item.Action == FeedbackAction.Donation && (isNew || item.OccurredAt is not null);
            history.Add(
                (
                    notification.DonorId,
                    isNew ? region.DateAt(occurredAt < now ? occurredAt : now) : null,
                    donated ? region.DateAt(occurredAt) : null
                )
            );
        }

        await db.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO feedback (notification_id, action, occurred_at, received_at)
            SELECT *, {now} FROM unnest(
                {added.ConvertAll(entry => entry.NotificationId)}, {added.ConvertAll(entry =>
                entry.Action.ToText()
            )}, {added.ConvertAll(entry => entry.OccurredAt)});

            UPDATE notifications SET meaningful_action = true, status = 'sent' WHERE id = ANY({ids})
                AND NOT meaningful_action;

            UPDATE donors SET last_action_on = greatest(last_action_on, acted),
                reported_donation_on = greatest(reported_donation_on, donated)
            FROM (
                SELECT donor, max(acted) AS acted, max(donated) AS donated
                FROM unnest({history.ConvertAll(entry => entry.Donor)}, {history.ConvertAll(entry =>
                entry.Acted
            )}, {history.ConvertAll(entry => entry.Donated)})
                    AS given (donor, acted, donated)
                GROUP BY donor) AS latest
            WHERE id = donor
            """
        );
        return new FeedbackResult(added.Count, present.Count - added.Count, items.Count - present.Count);
    }
}
