using System.Security.Claims;
using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Keys;

internal static class KeyApi
{
    public static void MapKeys(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/keys/self", GetOwnKey).WithTags("Access").RequireAuthorization(Allow.AnyRole).ScopedToCaller();

        // These declare no scope, so an admin with regions cannot make a wider key, or any key.
        var keys = routes.MapGroup("/keys").WithTags("Access").RequireAuthorization(Allow.Admin);
        keys.MapPost("", CreateKey);
        keys.MapGet("", ListKeys);
        keys.MapGet("/{id}", GetKey);
        keys.MapDelete("/{id}", RevokeKey);
        keys.MapPost("/{id}/confirm", ConfirmKey);
    }

    /// <summary>Read the caller's own role and regions</summary>
    private static async Task<Ok<OwnKey>> GetOwnKey(ClaimsPrincipal user, MatchingDb db, CancellationToken cancellation)
    {
        var caller = db.Caller;
        var roles = Array.FindAll(Enum.GetValues<Role>(), role => user.IsInRole(role.ToText()));
        var name = await db
            .ApiKeys.Where(key => key.Id == caller.KeyId)
            .Select(key => key.Name)
            .SingleOrDefaultAsync(cancellation);
        return TypedResults.Ok(new OwnKey(caller.KeyId!, name, roles[^1], roles, caller.Regions, caller.ExpiresAt));
    }

    /// <summary>Create a key</summary>
    /// <remarks>
    /// The answer shows the secret, this once. A key with <c>regions</c> reads and writes nothing outside them, and
    /// nothing that concerns the whole service. Each call makes another key.
    /// </remarks>
    private static async Task<Results<Created<NewKey>, ValidationProblem>> CreateKey(
        KeyBody body,
        MatchingDb db,
        HttpResponse response
    )
    {
        if (await body.ValidateAsync(db) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var secret = ApiKey.NewSecret();
        var key = await KeyChange.CreateAsync(db, body.ToKey(secret));
        response.Headers.CacheControl = "no-store";
        return TypedResults.Created($"/keys/{key.Id}", new NewKey(KeyView.Of(key), secret));
    }

    /// <summary>List keys, without their secrets</summary>
    /// <remarks>Revoked and expired keys stay listed, since the audit trail names them.</remarks>
    private static async Task<Results<Ok<Page<KeyView>>, ValidationProblem>> ListKeys(
        [AsParameters] Paging paging,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        if (paging.Read<string>(out var after) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var keys = db
            .ApiKeys.AsNoTracking()
            .Where(key => after == null || key.Id.CompareTo(after) > 0)
            .OrderBy(key => key.Id);
        return TypedResults.Ok(await paging.TakeAsync(keys, key => key.Id, KeyView.Of, cancellation));
    }

    /// <summary>Read a key, without its secret</summary>
    /// <param name="id">The key's id.</param>
    private static async Task<Results<Ok<KeyView>, NotFound<ProblemDetails>>> GetKey(string id, MatchingDb db) =>
        await db.ApiKeys.FindAsync(id) is { } key ? TypedResults.Ok(KeyView.Of(key)) : NoSuchKey();

    /// <summary>Revoke a key</summary>
    /// <remarks>It holds at once on every replica, and for good.</remarks>
    /// <param name="id">The key's id.</param>
    private static async Task<Results<NoContent, NotFound<ProblemDetails>>> RevokeKey(string id, MatchingDb db) =>
        await KeyChange.RevokeAsync(db, id) ? TypedResults.NoContent() : NoSuchKey();

    /// <summary>Confirm a key that a restore has suspended</summary>
    /// <remarks>
    /// It then works again. Confirm only a key that was not revoked after the backup. A key that is revoked or expired
    /// stays so.
    /// </remarks>
    /// <param name="id">The key's id.</param>
    private static async Task<Results<Ok<KeyView>, NotFound<ProblemDetails>>> ConfirmKey(string id, MatchingDb db) =>
        await KeyChange.ConfirmAsync(db, id) is { } key ? TypedResults.Ok(KeyView.Of(key)) : NoSuchKey();

    // The id is not repeated, in case it was a secret.
    private static NotFound<ProblemDetails> NoSuchKey()
    {
        var missing = Problems.NotFound("key", "");
        missing.Value!.Detail = "There is no key with that id. GET /keys lists the ids.";
        return missing;
    }
}
