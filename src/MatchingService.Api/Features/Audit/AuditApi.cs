using System.Text.Json;
using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Audit;

internal static class AuditApi
{
    public static void MapAudit(this IEndpointRouteBuilder routes) =>
        routes.MapGet("/audit", ListAuditEntries).WithTags("Access").RequireAuthorization(Allow.Admin);

    /// <summary>List the audit trail, latest first</summary>
    /// <remarks>
    /// Changes to regions, stock, experiments, appeals, models, keys and webhooks, and each run, import, export, pause,
    /// opt-out, opt-in and erasure. It holds no secret and no donor's id.
    /// </remarks>
    /// <param name="action">Only this action, such as <c>region.update</c>.</param>
    /// <param name="target">Only this target, such as <c>regions/default</c>.</param>
    /// <param name="keyId">Only what this key did.</param>
    /// <param name="from">The first date, in UTC.</param>
    /// <param name="to">The last date, in UTC.</param>
    private static async Task<Results<Ok<Page<AuditEntryView>>, ValidationProblem>> ListAuditEntries(
        string? action,
        string? target,
        string? keyId,
        DateOnly? from,
        DateOnly? to,
        [AsParameters] Paging paging,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        if (paging.Read<long?>(out var before).Dates(from, to) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var (start, end) = (StartOf(from), StartOf(to?.AddDays(1)));
        var entries = db
            .AuditEntries.AsNoTracking()
            .Where(entry => (action == null || entry.Action == action) && (target == null || entry.Target == target))
            .Where(entry => (start == null || entry.At >= start) && (end == null || entry.At < end))
            .Where(entry => (keyId == null || entry.KeyId == keyId) && (before == null || entry.Id < before))
            .OrderByDescending(entry => entry.Id);
        var page = await paging.TakeAsync(entries, entry => entry.Id, entry => entry, cancellation);
        var keyIds = page.Items.Select(entry => entry.KeyId).OfType<string>().Distinct().ToList();
        var names = await db
            .ApiKeys.Where(key => keyIds.Contains(key.Id))
            .ToDictionaryAsync(key => key.Id, key => key.Name, cancellation);
        AuditEntryView ViewOf(AuditEntry entry) => AuditEntryView.Of(entry, names.GetValueOrDefault(entry.KeyId ?? ""));
        return TypedResults.Ok(new Page<AuditEntryView>([.. page.Items.Select(ViewOf)], page.Next));
    }

    private static DateTimeOffset? StartOf(DateOnly? date) =>
        date is { } day ? new DateTimeOffset(day, TimeOnly.MinValue, TimeSpan.Zero) : null;
}

/// <summary>One change or export.</summary>
/// <param name="At">The real time, in a sandbox too.</param>
/// <param name="KeyId">The key's id, or <c>jwt:</c> and a token's subject. Null for a command and the service.</param>
/// <param name="KeyName">The key's name, also once it is revoked. Null for any other caller.</param>
/// <param name="Before">The target as it was. Null where there was none, and for an import or an export.</param>
/// <param name="After">The target as it became, an import's counts, or an export's filters.</param>
internal sealed record AuditEntryView(
    long Id,
    DateTimeOffset At,
    CallerKind By,
    string? KeyId,
    string? KeyName,
    string Action,
    string Target,
    JsonElement? Before,
    JsonElement? After
)
{
    public static AuditEntryView Of(AuditEntry entry, string? keyName) =>
        new(
            entry.Id,
            entry.At,
            entry.By,
            entry.KeyId,
            keyName,
            entry.Action,
            entry.Target,
            Parse(entry.Before),
            Parse(entry.After)
        );

    private static JsonElement? Parse(string? json) => json is null ? null : JsonElement.Parse(json);
}
