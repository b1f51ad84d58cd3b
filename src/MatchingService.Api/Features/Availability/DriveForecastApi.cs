using MatchingService.Api.Http;
using MatchingService.Engine;
using MatchingService.Engine.Models;
using MatchingService.Engine.Reporting.Need;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Availability;

internal static class DriveForecastApi
{
    /// <summary>How full a drive can get, before it is entered</summary>
    /// <remarks>Give a <c>recipientId</c>, or the <c>latitude</c> and <c>longitude</c> of a new place.</remarks>
    /// <param name="date" example="2030-03-01">Within a year from today.</param>
    /// <param name="slots" example="20">The slots that it would have.</param>
    /// <param name="recipientId">A stored recipient.</param>
    /// <param name="latitude">Of a new place.</param>
    /// <param name="longitude">Of a new place.</param>
    /// <param name="region">Of a new place; <c>default</c> unless given.</param>
    public static async Task<Results<Ok<DriveForecast>, NotFound<ProblemDetails>, ValidationProblem>> ForecastDrive(
        DateOnly date,
        int slots,
        string? recipientId,
        double? latitude,
        double? longitude,
        string? region,
        MatchingDb db,
        ModelRegistry models,
        HeavyWork heavy,
        ServiceClock clock,
        CancellationToken cancellation
    )
    {
        var errors = new FieldErrors()
            .Range("slots", slots, 1, Recipient.MaxSlots)
            .Location(latitude ?? 0, longitude ?? 0)
            .Require(
                (recipientId, latitude, longitude) is (not null, null, null) or (null, not null, not null),
                "recipientId",
                "must be given, or else latitude and longitude"
            );
        region ??= recipientId is null ? Region.DefaultId : null;
        if (await errors.RegionAsync(db, region, cancellation) is { Any: true })
        {
            return errors.ToProblem();
        }

        var site = recipientId is not null
            ? await db.Recipients.AsNoTracking().SingleOrDefaultAsync(one => one.Id == recipientId, cancellation)
            : new Recipient
            {
                Id = "",
                RegionId = region!,
                Latitude = latitude!.Value,
                Longitude = longitude!.Value,
            };
        if (site is null)
        {
            return Problems.NotFound("recipient", recipientId!);
        }

        var now = await clock.NowAsync(cancellation);
        var today = (await db.Regions.FindAsync([site.RegionId], cancellation))!.DateAt(now);
        errors
            .Require(date >= today && date <= today.AddYears(1), "date", $"must be within a year from {today:O}")
            .Require(!site.Retired && site.ClosedBy is null, "recipientId", "must not be closed or retired");
        return errors.Any
            ? errors.ToProblem()
            : TypedResults.Ok(
                await heavy.RunAsync(
                    WorkKind.Request,
                    Footprint.Report,
                    stop => DriveForecaster.ReadAsync(db, models, site, date, slots, now, stop),
                    cancellation
                )
            );
    }
}
