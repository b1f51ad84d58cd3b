using MatchingService.Api.Http;
using MatchingService.Engine;
using MatchingService.Engine.Models;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;

namespace MatchingService.Api.Features.Models;

internal static class ExportApi
{
    /// <summary>Export the training rows as CSV</summary>
    /// <remarks>
    /// A row for each notification of a daily run, with its features as they were when it was chosen. Failed and
    /// cancelled notifications and those of appeals are left out. An empty cell is a missing value, and a city or a
    /// category is its code. Learn only from rows whose <c>mature</c> is true, and never from <c>weight</c> or
    /// <c>propensity</c>.
    /// </remarks>
    /// <param name="region">All regions unless given.</param>
    /// <param name="from">The first date of notification; the beginning unless given.</param>
    /// <param name="to">The last date of notification; the latest unless given.</param>
    public static async Task<Results<PushStreamHttpResult, ValidationProblem>> ExportTrainingRows(
        string? region,
        DateOnly? from,
        DateOnly? to,
        MatchingDb db,
        ServiceClock clock,
        EngineOptions options,
        CancellationToken cancellation
    )
    {
        if (await new FieldErrors().Dates(from, to).RegionAsync(db, region, cancellation) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var matureBy = options.MatureBy(await clock.NowAsync(cancellation));
        var export = await TrainingExport.OpenAsync(db, region, from, to, matureBy, cancellation);
        await db.AuditExportAsync(
            "training-rows",
            new
            {
                region,
                from,
                to,
            }
        );
        return TypedResults.Stream(
            body => WriteAsync(body, export, cancellation),
            CsvDownload.ContentType,
            "training-rows.csv"
        );
    }

    private static async Task WriteAsync(Stream body, TrainingExport export, CancellationToken cancellation)
    {
        await using var csv = new CsvDownload(body);
        await csv.WriteRowAsync([
            "notificationId",
            "date",
            "region",
            "modelId",
            "weight",
            "propensity",
            .. export.Features,
            "label",
            "mature",
        ]);
        await foreach (var row in export.ReadAsync(cancellation))
        {
            await csv.WriteRowAsync([
                row.NotificationId,
                IsoDate.Format(row.Date),
                row.Region,
                row.ModelId,
                row.Weight,
                row.Propensity,
                .. row.Features,
                row.Label ? 1 : 0,
                row.Mature,
            ]);
        }
    }
}
