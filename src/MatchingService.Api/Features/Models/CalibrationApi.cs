using MatchingService.Api.Http;
using MatchingService.Engine;
using MatchingService.Engine.Reporting;
using MatchingService.Storage;
using MatchingService.Storage.Queries;

namespace MatchingService.Api.Features.Models;

internal static class CalibrationApi
{
    /// <summary>Predicted against observed action rate</summary>
    /// <remarks>
    /// A <c>ratio</c> that moves away from 1 is drift. Notifications still inside the attribution window are only
    /// counted as <c>pending</c>, since their actions have not all arrived.
    /// </remarks>
    /// <param name="region">All regions unless given.</param>
    /// <param name="from">The first date of notification; the beginning unless given.</param>
    /// <param name="to">The last date of notification; the latest unless given.</param>
    /// <param name="modelId">Only notifications that this model scored.</param>
    public static async Task<Results<Ok<CalibrationReport>, ValidationProblem>> GetCalibration(
        string? region,
        DateOnly? from,
        DateOnly? to,
        string? modelId,
        MatchingDb db,
        ServiceClock clock,
        EngineOptions options,
        CancellationToken cancellation
    )
    {
        var errors = await new FieldErrors().Dates(from, to).ModelAsync(db, "modelId", modelId);
        if ((await errors.RegionAsync(db, region, cancellation)).Any)
        {
            return errors.ToProblem();
        }

        var tallies = db.TalliesOf(region, from, to)
            .Where(entry =>
                modelId == null || (entry.Run.ModelId ?? MatchingDb.ModelOf(entry.Run.Id, entry.Row.Arm)) == modelId
            );
        return TypedResults.Ok(
            await CalibrationReport.ReadAsync(
                tallies,
                options.MatureBy(await clock.NowAsync(cancellation)),
                cancellation
            )
        );
    }
}
