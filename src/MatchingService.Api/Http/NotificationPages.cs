using MatchingService.Engine.Delivery;
using MatchingService.Storage;

namespace MatchingService.Api.Http;

internal static class NotificationPages
{
    /// <summary>A page of notifications, whose cursor continues at <c>GET /notifications</c>.</summary>
    public static async Task<Page<NotificationView>> NotificationsAsync(
        this Paging paging,
        MatchingDb db,
        NotificationFilter filter,
        CancellationToken cancellation
    )
    {
        var rows = await NotificationList.ReadAsync(db, filter, paging.Size + 1, cancellation);
        return paging.Cut(rows, last => filter with { After = last.Id }, view => view);
    }
}
