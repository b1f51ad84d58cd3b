using MatchingService.Api.Http;
using MatchingService.Engine.Reporting;
using MatchingService.Storage;

namespace MatchingService.Api.Features.Bookings;

internal static class VisitList
{
    /// <summary>Bookings, no-shows and donations at each recipient, by date</summary>
    /// <remarks>A donation counts where it was given, whichever recipient its donor was invited to.</remarks>
    /// <param name="region">Only this region's.</param>
    /// <param name="recipientId">Only this recipient's.</param>
    /// <param name="from">The first date of a visit.</param>
    /// <param name="to">The last date of a visit.</param>
    public static async Task<Results<Ok<Page<VisitReport>>, ValidationProblem>> ListVisits(
        string? region,
        string? recipientId,
        DateOnly? from,
        DateOnly? to,
        [AsParameters] Paging paging,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        var errors = paging.Read<VisitKey>(out var after).Dates(from, to);
        if (await errors.RegionAsync(db, region, cancellation) is { Any: true })
        {
            return errors.ToProblem();
        }

        var visits = VisitReport.Query(db, region, recipientId, from, to, after);
        return TypedResults.Ok(
            await paging.TakeAsync(
                visits,
                visit => new VisitKey(visit.RecipientId, visit.Date),
                visit => visit,
                cancellation
            )
        );
    }
}
