using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine.Webhooks;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Webhooks;

internal static class WebhookApi
{
    public static void MapWebhooks(this IEndpointRouteBuilder routes)
    {
        var webhooks = routes.MapGroup("/webhooks").WithTags("Webhooks").RequireAuthorization(Allow.Admin);
        webhooks.MapGet("", ListWebhooks);
        webhooks.MapGet("/{id}", GetWebhook);
        webhooks.MapPut("/{id}", PutWebhook);
        webhooks.MapDelete("/{id}", DeleteWebhook);
        webhooks.MapGet("/{id}/deliveries", ListWebhookDeliveries);
    }

    /// <summary>List webhooks</summary>
    private static async Task<Results<Ok<Page<WebhookView>>, ValidationProblem>> ListWebhooks(
        [AsParameters] Paging paging,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        if (paging.Read<string>(out var after) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var hooks = Views(db).Where(hook => after == null || hook.Id.CompareTo(after) > 0).OrderBy(hook => hook.Id);
        return TypedResults.Ok(await paging.TakeAsync(hooks, hook => hook.Id, hook => hook, cancellation));
    }

    /// <summary>Read a webhook</summary>
    /// <param name="id" example="pipeline">The webhook's id.</param>
    private static async Task<Results<Ok<WebhookView>, NotFound<ProblemDetails>>> GetWebhook(
        string id,
        MatchingDb db
    ) =>
        await Views(db).SingleOrDefaultAsync(hook => hook.Id == id) is { } view
            ? TypedResults.Ok(view)
            : Problems.NotFound("webhook", id);

    /// <summary>Create or change a webhook</summary>
    /// <remarks>
    /// Each event is posted at least once as <c>{"type", "timestamp", "data"}</c>, signed as Standard Webhooks lays
    /// down. It names no donor. A receiver that answers 410 is turned off.
    /// </remarks>
    /// <param name="id" example="pipeline">Your own id for the webhook.</param>
    private static Task<Results<Ok<WebhookView>, Created<WebhookView>, ValidationProblem>> PutWebhook(
        string id,
        Changes<WebhookBody> body,
        MatchingDb db,
        WebhookOptions options,
        HttpResponse response
    ) =>
        db.InTransactionAsync<Results<Ok<WebhookView>, Created<WebhookView>, ValidationProblem>>(async () =>
        {
            var stored = await WebhookChange.LockAsync(db, id);
            var wanted = body.Over(stored is null ? null : await Views(db).SingleAsync(one => one.Id == id));
            if (wanted.Validate(options.Webhooks.AllowPrivate).OfGiven(body).Id("id", id) is { Any: true } errors)
            {
                return errors.ToProblem();
            }

            var secret = wanted.Secret is null ? null : WebhookSecret.Parse(wanted.Secret);
            var hook = await WebhookChange.PutAsync(
                db,
                id,
                stored,
                wanted.Url,
                [.. wanted.Events.Distinct()],
                secret,
                wanted.Enabled
            );
            await db.SaveChangesAsync();
            var view = await Views(db).SingleAsync(one => one.Id == id);
            response.Headers.CacheControl = "no-store";
            return stored is null
                ? TypedResults.Created(
                    $"/webhooks/{Uri.EscapeDataString(id)}",
                    view with
                    {
                        Secret = secret is null ? WebhookSecret.Format(hook.Secret) : null,
                    }
                )
                : TypedResults.Ok(view);
        });

    /// <summary>Delete a webhook</summary>
    /// <remarks>Its undelivered events and its attempts go with it.</remarks>
    /// <param name="id" example="pipeline">The webhook's id. An unknown one is no error.</param>
    private static async Task<NoContent> DeleteWebhook(string id, MatchingDb db)
    {
        await WebhookChange.DeleteAsync(db, id);
        return TypedResults.NoContent();
    }

    /// <summary>List a webhook's attempts, latest first</summary>
    /// <remarks>They are kept for 30 days.</remarks>
    /// <param name="id" example="pipeline">The webhook's id.</param>
    private static async Task<
        Results<Ok<Page<WebhookDelivery>>, NotFound<ProblemDetails>, ValidationProblem>
    > ListWebhookDeliveries(string id, [AsParameters] Paging paging, MatchingDb db, CancellationToken cancellation)
    {
        if (paging.Read<long?>(out var before) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        if (!await db.Webhooks.AnyAsync(hook => hook.Id == id, cancellation))
        {
            return Problems.NotFound("webhook", id);
        }

        var attempts = db
            .WebhookAttempts.AsNoTracking()
            .Where(one => one.WebhookId == id && (before == null || one.Id < before))
            .OrderByDescending(one => one.Id);
        return TypedResults.Ok(await paging.TakeAsync(attempts, one => one.Id, WebhookDelivery.Of, cancellation));
    }

    private static IQueryable<WebhookView> Views(MatchingDb db) =>
        db.Webhooks.Select(hook => new WebhookView
        {
            Id = hook.Id,
            Url = hook.Url,
            Events = hook.Events,
            Enabled = hook.Enabled,
            DisabledReason = hook.DisabledReason,
            Pending = db.WebhookEvents.Count(one => one.WebhookId == hook.Id && one.NextAttemptAt != null),
            CreatedAt = hook.CreatedAt,
        });
}
