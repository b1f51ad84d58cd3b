using System.Buffers;
using System.Globalization;
using System.Text;
using CsvHelper;
using MatchingService.Api.Http;
using MatchingService.Core;
using MatchingService.Engine.Delivery;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;

namespace MatchingService.Api.Features.Notifications;

internal static class NotificationExport
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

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
        ("meaningfulAction", row => row.MeaningfulAction ? "true" : "false"),
        ("visitDate", row => IsoDate.Format(row.VisitDate)),
        ("recipientName", row => row.RecipientName),
        ("cancelReason", row => row.CancelReason),
        ("appealId", row => row.AppealId),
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
        return errors.Any
            ? errors.ToProblem()
            : TypedResults.Stream(
                body => WriteAsync(body, db, filter, cancellation),
                "text/csv; charset=utf-8",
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

        // Excel needs the byte-order mark to read UTF-8.
        await using var csv = new CsvWriter(
            new StreamWriter(body, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true), leaveOpen: true),
            CultureInfo.InvariantCulture
        );
        await WriteRowAsync(csv, Columns.Select(column => column.Name));
        while (true)
        {
            foreach (var row in page.Items)
            {
                await WriteRowAsync(
                    csv,
                    Columns.Select(column => Convert.ToString(column.Value(row), CultureInfo.InvariantCulture))
                );
            }

            if (page.Next is null)
            {
                return;
            }

            page = await paging.NotificationsAsync(db, filter with { After = page.Items[^1].Id }, cancellation);
        }
    }

    private static Task WriteRowAsync(CsvWriter csv, IEnumerable<string?> cells)
    {
        foreach (var cell in cells)
        {
            // Quoted where it holds a semicolon, which splits cells in many locales.
            var text = cell is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + cell : cell;
            csv.WriteField(text, shouldQuote: text.AsSpan().ContainsAny(NeedQuotes));
        }

        return csv.NextRecordAsync();
    }
}
