using MatchingService.Api.Http;
using MatchingService.Engine.Models;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Models;

internal static class UnscoredApi
{
    /// <summary>List the donors whom a model cannot score</summary>
    /// <remarks>
    /// They have edges on which the model gives no probability in [0, 1], and runs leave those edges out. Each page
    /// scores
    /// the stored values afresh, so a donor leaves the list as soon as theirs are corrected.
    /// </remarks>
    /// <param name="id" example="starter">The model's id.</param>
    /// <param name="region">All regions unless given.</param>
    public static async Task<
        Results<Ok<Page<UnscoredDonor>>, NotFound<ProblemDetails>, ValidationProblem>
    > ListUnscoredDonors(
        string id,
        string? region,
        [AsParameters] Paging paging,
        MatchingDb db,
        ModelRegistry models,
        ServiceClock clock,
        CancellationToken cancellation
    )
    {
        if (await paging.Read<string>(out var after).RegionAsync(db, region, cancellation) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        if (!await db.Models.AnyAsync(stored => stored.Id == id, cancellation))
        {
            return Problems.NotFound("model", id);
        }

        using var model = await ModelRegistry.LoadAsync(db, id, cancellation);
        var trial = new ModelTrial(model, keep: paging.Size + 1, after);
        await trial.RunAsync(db, models, region, await clock.NowAsync(cancellation), cancellation);
        return TypedResults.Ok(paging.Cut(trial.FirstUnscoredDonors(), donor => donor.DonorId, donor => donor));
    }
}
