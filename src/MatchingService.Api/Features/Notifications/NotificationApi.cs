using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine.Delivery;
using MatchingService.Storage;

namespace MatchingService.Api.Features.Notifications;

internal static class NotificationApi
{
    public static void MapNotifications(this IEndpointRouteBuilder routes)
    {
        var notifications = routes
            .MapGroup("/notifications")
            .WithTags("Notifications")
            .RequireAuthorization(Allow.Pipeline);
        notifications.MapGet("", ListNotifications).ScopedByRows();
        notifications
            .MapGet("/export", NotificationExport.ExportNotifications)
            .Produces<string>(StatusCodes.Status200OK, "text/csv")
            .ScopedByRows();
        notifications.MapPost("/claim", DeliveryApi.ClaimNotifications).ScopedByRows();
        notifications.MapPost("/ack", DeliveryApi.AckNotifications).WithMetadata(new TakesNoTurn()).ScopedByRows();
    }

    /// <summary>List notifications</summary>
    /// <remarks>
    /// In the order in which runs and appeals made them. Paging neither skips nor repeats while more are being written,
    /// and a cursor keeps its list's filters.
    /// </remarks>
    private static async Task<Results<Ok<Page<NotificationView>>, ValidationProblem>> ListNotifications(
        [AsParameters] NotificationQuery query,
        [AsParameters] Paging paging,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        var errors = paging.Read<NotificationFilter>(out var cursor);
        var filter = await query.ReadAsync(cursor, errors, db);
        return errors.Any
            ? errors.ToProblem()
            : TypedResults.Ok(await paging.NotificationsAsync(db, filter, cancellation));
    }
}
