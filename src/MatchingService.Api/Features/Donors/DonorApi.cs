using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine.Register;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Donors;

internal static class DonorApi
{
    public static void MapDonors(this IEndpointRouteBuilder routes)
    {
        var donors = routes.MapGroup("/donors").WithTags("Donors").RequireAuthorization(Allow.Pipeline);
        donors.MapGet("", ListDonors).ScopedByRows();
        donors.MapGet("/{id}", GetDonor).ScopedByRows();
        donors.MapPut("/{id}", PutDonor).ProducesProblem(StatusCodes.Status412PreconditionFailed).ScopedByRows();
        donors.MapDelete("/{id}", EraseDonor).ScopedByRows();
        donors.MapPost("/{id}/opt-out", OptOut).ScopedByRows();
        donors.MapPost("/{id}/opt-in", OptIn).ScopedByRows();
        donors.MapGet("/{id}/candidates", CandidatesApi.GetCandidates).ScopedByRows();
        donors.MapGet("/{id}/export", DonorExportApi.ExportDonor).ScopedByRows();
    }

    /// <summary>List donors</summary>
    /// <param name="region">Only this region's.</param>
    private static async Task<Results<Ok<Page<DonorView>>, ValidationProblem>> ListDonors(
        string? region,
        [AsParameters] Paging paging,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        if (await paging.Read<string>(out var after).RegionAsync(db, region, cancellation) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var donors = db
            .Donors.AsNoTracking()
            .Where(donor =>
                (region == null || donor.RegionId == region) && (after == null || donor.Id.CompareTo(after) > 0)
            )
            .OrderBy(donor => donor.Id);
        var shares = await db
            .Regions.Where(one => one.HoldoutShare > 0)
            .ToDictionaryAsync(one => one.Id, one => one.HoldoutShare, cancellation);

        // Read first, so that one which is applied meanwhile is on the donor's row.
        var optingOut = await db.OptingOut().ToHashSetAsync(cancellation);
        DonorView ViewOf(Donor donor) =>
            DonorView.Of(donor, shares.GetValueOrDefault(donor.RegionId), optingOut.Contains(donor.Id));
        return TypedResults.Ok(
            await paging.TakeAsync(
                donors,
                donor => donor.Id,
                ViewOf,
                cancellation,
                donor => donor.Attributes.BytesInMemory()
            )
        );
    }

    /// <summary>Read a donor</summary>
    /// <remarks>The <c>ETag</c> header names this version, for the <c>If-Match</c> of a PUT.</remarks>
    /// <param name="id" example="donor-1">The donor's id.</param>
    private static async Task<Results<Ok<DonorView>, NotFound<ProblemDetails>>> GetDonor(
        string id,
        HttpResponse response,
        MatchingDb db
    )
    {
        if (await ReadAsync(db, id) is not { } view)
        {
            return Problems.NotFound("donor", id);
        }

        response.GetTypedHeaders().ETag = ExpectedVersion.TagOf<DonorBody>(view);
        return TypedResults.Ok(view);
    }

    /// <summary>Create or change a donor</summary>
    /// <remarks>
    /// A field that is left out keeps its value, and null clears it. Today's unsent notification is cancelled by a
    /// pause, a deferral or a donation, and where a move or a change of blood group ends its edge.
    /// </remarks>
    /// <param name="id" example="donor-1">Your own id for the donor.</param>
    /// <response code="412">The donor is not the version that a header asks for. Nothing was stored.</response>
    private static Task<Results<Ok<DonorView>, Created<DonorView>, ValidationProblem, ProblemHttpResult>> PutDonor(
        string id,
        Changes<DonorBody> body,
        [AsParameters] ExpectedVersion expected,
        MatchingDb db,
        ServiceClock clock
    ) =>
        db.InTransactionAsync<Results<Ok<DonorView>, Created<DonorView>, ValidationProblem, ProblemHttpResult>>(
            async () =>
            {
                var existing = await db.LockDonorAsync(id);
                var stored = existing is null ? null : await DonorView.ReadAsync(db, existing);
                if (expected.Validate(new()) is { Any: true } unreadable)
                {
                    return unreadable.ToProblem();
                }

                if (
                    expected.Refuse("donor", stored is null ? null : ExpectedVersion.TagOf<DonorBody>(stored)) is
                    { } refusal
                )
                {
                    return refusal;
                }

                var wanted = body.Over(stored ?? await HomeSite.PlaceAsync(db, body));
                var region = wanted.Region ?? Region.DefaultId;
                var errors = wanted.Validate(await clock.NowAsync(), body).OfGiven(body).Id("id", id);
                await errors.HomeSiteAsync(db, wanted, existing);
                if (errors.Any && existing is null && !body.Gives(nameof(DonorBody.Latitude)))
                {
                    // Their region was to be the home site's.
                    return errors.ToProblem();
                }

                if (await errors.RegionAsync(db, region) is { Any: true })
                {
                    return errors.ToProblem();
                }

                await db.RequireOwnIdAsync(db.Donors.Where(donor => donor.Id == id), id);
                if (existing is null)
                {
                    await ErasedDonors.AllowBackAsync(db, id);
                }

                var today = DateOnly.FromDateTime((await clock.NowAsync()).UtcDateTime);
                var donor = existing
                    ?? db.Add(
                        new Donor
                        {
                            Id = id,
                            RegionId = region,
                            EnteredOn = today,
                        }
                    ).Entity;
                DonorChange.Apply(db, donor, changed => wanted.ApplyTo(changed, body));
                await db.SaveChangesAsync();

                // Read again, since a trigger gives an id that was once erased its opt-out back.
                var view = await ReadAsync(db, id);
                return existing is null
                    ? TypedResults.Created($"/donors/{Uri.EscapeDataString(id)}", view)
                    : TypedResults.Ok(view);
            }
        );

    /// <summary>Erase a donor</summary>
    /// <remarks>
    /// Removes the donor with their notifications, features and feedback, and keeps the aggregates. Only a salted hash
    /// of the id stays, so that no import brings them back. A PUT does, with their bars and the K-day limit.
    /// </remarks>
    /// <param name="id" example="donor-2">
    /// The donor's id. An unknown one is no error, unless the key has regions.
    /// </param>
    /// <response code="404">The key has regions, and the donor is not theirs. Nothing was erased.</response>
    private static async Task<Results<NoContent, NotFound<ProblemDetails>>> EraseDonor(string id, MatchingDb db) =>
        !await DonorChange.EraseAsync(db, id) && await db.HidesDonorAsync(id)
            ? Problems.NotFound("donor", id)
            : TypedResults.NoContent();

    /// <summary>Opt a donor out</summary>
    /// <remarks>Cancels today's notification if it has not been sent. No PUT and no import ends an opt-out.</remarks>
    /// <param name="id" example="donor-1">The donor's id.</param>
    /// <response code="202">No donor has the id yet. The opt-out holds when they are loaded.</response>
    /// <response code="204">The donor was erased. The opt-out holds if their id comes back.</response>
    /// <response code="404">The key has regions, and the donor is not theirs. Nobody was opted out.</response>
    private static async Task<
        Results<Ok<DonorView>, Accepted<HeldOptOut>, NoContent, NotFound<ProblemDetails>, ValidationProblem>
    > OptOut(string id, MatchingDb db, Database database)
    {
        if (new FieldErrors().Id("id", id) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var result = await OptOuts.RecordAsync(db, database, id);
        return (result.Id, await ReadAsync(db, id)) switch
        {
            (OptedOutId.Elsewhere, _) => Problems.NotFound("donor", id),
            (_, { } view) => TypedResults.Ok(view),
            (OptedOutId.Held, _) => TypedResults.Accepted((string?)null, new HeldOptOut(id, result.LookAlikes)),
            _ => TypedResults.NoContent(),
        };
    }

    /// <summary>Opt a donor in again</summary>
    /// <param name="id" example="donor-1">The donor's id.</param>
    private static async Task<Results<Ok<DonorView>, NotFound<ProblemDetails>>> OptIn(
        string id,
        HttpResponse response,
        MatchingDb db
    ) => await DonorChange.OptInAsync(db, id) ? await GetDonor(id, response, db) : Problems.NotFound("donor", id);

    private static async Task<DonorView?> ReadAsync(MatchingDb db, string id) =>
        await db.Donors.AsNoTracking().SingleOrDefaultAsync(donor => donor.Id == id) is { } found
            ? await DonorView.ReadAsync(db, found)
            : null;
}

/// <summary>An opt-out that waits for its donor.</summary>
/// <param name="LookAlikes">Stored donors whose ids differ from it only in spelling. They are opted out too.</param>
internal sealed record HeldOptOut(string Id, IReadOnlyList<string> LookAlikes);
