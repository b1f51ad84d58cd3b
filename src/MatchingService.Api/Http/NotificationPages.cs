using MatchingService.Engine.Delivery;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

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
        var page = paging.Cut(rows, last => filter with { After = last.Id }, view => view);
        await Handouts.AddListedAsync(
            db,
            page.Items.Where(view => view.Status == NotificationStatus.Chosen).Select(view => view.Id!.Value)
        );
        return page;
    }
}
