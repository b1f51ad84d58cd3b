using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

internal static class FeedbackList
{
    /// <summary>Stored actions in the order of their keys. A filter that is null lets everything through.</summary>
    public static IQueryable<FeedbackView> Query(
        MatchingDb db,
        Guid? notificationId,
        string? donorId,
        string? region,
        FeedbackKey? after
    )
    {
        var entries = after is null
            ? db.Feedback
            : db.Feedback.FromSql(
                $"""
                SELECT * FROM feedback WHERE (notification_id, action) > ({after.NotificationId},
                    {after.Action.ToText()})
                """
            );
        return from entry in entries
            join row in db.Notifications on entry.NotificationId equals row.Id
            where
                (notificationId == null || row.Id == notificationId)
                && (donorId == null || row.DonorId == donorId)
                && (region == null || row.RegionId == region)
            orderby entry.NotificationId, entry.Action
            select new FeedbackView(
                row.Id,
                row.DonorId,
                row.RecipientId,
                row.RegionId,
                entry.Action,
                entry.OccurredAt,
                entry.ReceivedAt
            );
    }
}

internal sealed record FeedbackKey(Guid NotificationId, FeedbackAction Action);

/// <summary>A stored action.</summary>
internal sealed record FeedbackView(
    Guid NotificationId,
    string DonorId,
    string RecipientId,
    string Region,
    FeedbackAction Action,
    DateTimeOffset OccurredAt,
    DateTimeOffset ReceivedAt
);
