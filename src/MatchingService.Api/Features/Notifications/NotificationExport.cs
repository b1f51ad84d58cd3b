using MatchingService.Api.Http;
using MatchingService.Core;
using MatchingService.Engine.Delivery;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;

namespace MatchingService.Api.Features.Notifications;

internal static class NotificationExport
{
    private static readonly (string Name, Func<NotificationView, object?> Value)[] Columns =
    [
        ("id", row => row.Id),
        ("date", row => IsoDate.Format(row.Date)),
        ("region", row => row.Region),
        ("donorId", row => row.DonorId),
        ("recipientId", row => row.RecipientId),
        ("weight", row => row.Weight),
        ("distanceKm", row => row.DistanceKm),
        ("candidates", row => row.Candidates),
        ("propensity", row => row.Propensity),
        ("arm", row => row.Arm),
        ("status", row => row.Status.ToText()),
        ("meaningfulAction", row => row.MeaningfulAction),
        ("visitDate", row => IsoDate.Format(row.VisitDate)),
        ("recipientName", row => row.RecipientName),
        ("cancelReason", row => row.CancelReason),
        ("appealId", row => row.AppealId),
        ("modelId", row => row.ModelId),
        ("recipientAddress", row => row.RecipientAddress),
        ("hours", row => row.Hours),
    ];

    /// <summary>Export notifications as CSV</summary>
    /// <remarks>
    /// The whole list, in UTF-8. A cell that a spreadsheet would take for a formula starts with an apostrophe.
    /// </remarks>
    public static async Task<Results<PushStreamHttpResult, ValidationProblem>> ExportNotifications(
        [AsParameters] NotificationQuery query,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        await SendingHold.RequireOffAsync(db, cancellation);
        var errors = new FieldErrors();
        var filter = await query.ReadAsync(null, errors, db);
        if (errors.Any)
        {
            return errors.ToProblem();
        }

        await db.AuditExportAsync(
            "notifications",
            new
            {
                filter.Region,
                filter.Date,
                filter.VisitDate,
                filter.RecipientId,
                filter.AppealId,
                filter.Status,
                OfOneDonor = filter.DonorId is not null,
            }
        );
        return TypedResults.Stream(
            body => WriteAsync(body, db, filter, cancellation),
            CsvDownload.ContentType,
            "notifications.csv"
        );
    }

    private static async Task WriteAsync(
        Stream body,
        MatchingDb db,
        NotificationFilter filter,
        CancellationToken cancellation
    )
    {
        var paging = new Paging { Limit = Paging.MaxLimit };
        var page = await paging.NotificationsAsync(db, filter, cancellation);

        await using var csv = new CsvDownload(body);
        await csv.WriteRowAsync(Columns.Select(column => column.Name));
        while (true)
        {
            foreach (var row in page.Items)
            {
                await csv.WriteRowAsync(Columns.Select(column => column.Value(row)));
            }

            if (page.Next is null)
            {
                return;
            }

            page = await paging.NotificationsAsync(db, filter with { After = page.Items[^1].Id }, cancellation);
        }
    }
}
