using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine;
using MatchingService.Engine.Appeals;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Appeals;

internal static class AppealApi
{
    public static void MapAppeals(this IEndpointRouteBuilder routes)
    {
        var appeals = routes.MapGroup("/appeals").WithTags("Appeals");
        appeals.MapGet("", ListAppeals).RequireAuthorization(Allow.AnyRole).ScopedByRows();
        appeals.MapGet("/{id}", GetAppeal).RequireAuthorization(Allow.AnyRole).ScopedByRows();
        appeals
            .MapPut("/{id}", PutAppeal)
            .ProducesProblem(StatusCodes.Status412PreconditionFailed)
            .WithMetadata(new TakesNoTurn())
            .RequireAuthorization(Allow.Pipeline)
            .ScopedByRows();
        appeals.MapPost("/{id}/close", CloseAppeal).RequireAuthorization(Allow.Pipeline).ScopedByRows();
        routes
            .MapGet("/metrics/appeals", AppealMetricsApi.GetAppealMetrics)
            .WithTags("Metrics")
            .RequireAuthorization(Allow.Viewer)
            .ScopedByRows();
    }

    /// <summary>List appeals, latest first</summary>
    /// <param name="region">Only this region's.</param>
    /// <param name="recipientId">Only this recipient's.</param>
    private static async Task<Results<Ok<Page<AppealView>>, ValidationProblem>> ListAppeals(
        string? region,
        string? recipientId,
        [AsParameters] Paging paging,
        MatchingDb db,
        ServiceClock clock,
        CancellationToken cancellation
    )
    {
        if (await paging.Read<long?>(out var before).RegionAsync(db, region, cancellation) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var appeals = db
            .Appeals.AsNoTracking()
            .Where(appeal => region == null || appeal.RegionId == region)
            .Where(appeal => recipientId == null || appeal.RecipientId == recipientId)
            .Where(appeal => before == null || appeal.Number < before)
            .OrderByDescending(appeal => appeal.Number);
        var page = await paging.TakeAsync(appeals, appeal => appeal.Number, appeal => appeal, cancellation);
        var states = await AppealState.ReadAsync(db, [.. page.Items], cancellation);
        return TypedResults.Ok(new Page<AppealView>(await ViewsAsync(db, clock, states), page.Next));
    }

    /// <summary>Read an appeal</summary>
    /// <remarks>The <c>ETag</c> header names this version of its terms, for the <c>If-Match</c> of a PUT.</remarks>
    /// <param name="id" example="appeal-1">The appeal's id.</param>
    private static async Task<Results<Ok<AppealView>, NotFound<ProblemDetails>>> GetAppeal(
        string id,
        HttpResponse response,
        MatchingDb db,
        ServiceClock clock,
        CancellationToken cancellation
    )
    {
        if (await db.Appeals.FindAsync([id], cancellation) is not { } appeal)
        {
            return Problems.NotFound("appeal", id);
        }

        response.GetTypedHeaders().ETag = AppealVeto.TagOf(appeal);
        return TypedResults.Ok(await ViewAsync(db, clock, await AppealState.ReadAsync(db, appeal, cancellation)));
    }

    /// <summary>Make an appeal, or enlarge it</summary>
    /// <remarks>
    /// Notifies the fewest donors whose weights add up to <c>actions</c>, best first. Their notifications can be
    /// claimed at once. The same body again adds nobody. Raising <c>actions</c>, <c>radiusKm</c> or
    /// <c>maxNotifications</c> adds donors until <c>expected</c> reaches <c>actions</c>.
    /// </remarks>
    /// <param name="id" example="appeal-1">Your own id for the appeal.</param>
    /// <param name="dryRun">Preview the answer and its notifications, and store nothing.</param>
    /// <param name="confirmed">The most donors that this call may add, such as its preview's. If it needs more, it adds none.</param>
    /// <response code="409">
    /// The recipient, the date, the groups or the categories differ, the appeal is closed, or it needs more donors than
    /// were confirmed.
    /// </response>
    /// <response code="412">The appeal is not the version that a header asks for. Nothing was stored.</response>
    private static async Task<
        Results<Ok<AppealView>, Created<AppealView>, Conflict<ProblemDetails>, ValidationProblem, ProblemHttpResult>
    > PutAppeal(
        string id,
        Changes<AppealRequest> body,
        bool? dryRun,
        int? confirmed,
        [AsParameters] ExpectedVersion expected,
        AppealDesk desk,
        HeavyWork heavy,
        MatchingDb db,
        ServiceClock clock,
        CancellationToken cancellation
    )
    {
        var stored = await db.Appeals.AsNoTracking().SingleOrDefaultAsync(appeal => appeal.Id == id, cancellation);
        var request = AppealRequest.Of(body, stored);
        var errors = expected
            .Validate(Validate(request))
            .Id("id", id)
            .Range("confirmed", confirmed, 0, Appeal.MostNotifications);
        if (errors.Any)
        {
            return errors.ToProblem();
        }

        AppealVeto? Veto(Appeal? before, int added) => AppealVeto.Of(expected, before, confirmed, added);
        var outcome = await heavy.RunAsync(
            WorkKind.Appeal,
            Footprint.OfAppeal(request.Actions, request.MaxNotifications),
            stop =>
                dryRun == true
                    ? desk.PreviewAsync(id, body, Paging.DefaultLimit, stop)
                    : desk.PutAsync(id, body, Veto, stop),
            cancellation
        );
        if (outcome is AppealVeto veto)
        {
            return veto.Problem;
        }

        if (outcome is AppealRefusal(var field, var cause))
        {
            return field is null ? Problems.Conflict(cause) : Problems.Invalid(field, cause);
        }

        var answer = (AppealAnswer)outcome;
        var view = await ViewAsync(db, clock, answer.State);
        return dryRun == true ? TypedResults.Ok(view with { DryRun = true, Notifications = answer.Preview })
            : answer.IsNew ? TypedResults.Created($"/appeals/{Uri.EscapeDataString(id)}", view)
            : TypedResults.Ok(view);
    }

    /// <summary>Close an appeal</summary>
    /// <remarks>Cancels what is unsent. A closed appeal takes no more donors, and cannot be opened again.</remarks>
    /// <param name="id" example="appeal-1">The appeal's id.</param>
    private static async Task<Results<Ok<AppealView>, NotFound<ProblemDetails>>> CloseAppeal(
        string id,
        AppealDesk desk,
        MatchingDb db,
        ServiceClock clock,
        CancellationToken cancellation
    ) =>
        await desk.CloseAsync(id, cancellation) is { } state
            ? TypedResults.Ok(await ViewAsync(db, clock, state))
            : Problems.NotFound("appeal", id);

    private static FieldErrors Validate(AppealRequest body) =>
        ValidateCategories(body.Categories)
            .Id("recipientId", body.RecipientId)
            .Require(
                body.Actions is > 0 and <= Appeal.MaxActions,
                "actions",
                FormattableString.Invariant($"must be above 0 and at most {Appeal.MaxActions}, not {body.Actions}")
            )
            .Range("radiusKm", body.RadiusKm, Region.MinRadiusKm, Region.MaxRadiusKm)
            .Range("maxNotifications", body.MaxNotifications, 1, Appeal.MostNotifications);

    private static FieldErrors ValidateCategories(IReadOnlyDictionary<string, string>? categories)
    {
        var errors = new FieldErrors()
            .Categories(categories, attributes: null)
            .Require(
                categories is not { Count: > Appeal.MostCategories },
                "categories",
                $"must have at most {Appeal.MostCategories} entries in an appeal"
            )
            .Require(
                categories?.Values.Any(string.IsNullOrWhiteSpace) != true,
                "categories",
                "must have no blank value"
            );
        var needs = errors.Any ? null : AppealCategories.NeedsOf(categories);
        return needs?.CountBy(need => need.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? errors.Add("categories", $"must not give '{twice}' two values")
            : errors;
    }

    private static async Task<AppealView> ViewAsync(MatchingDb db, ServiceClock clock, AppealState state) =>
        (await ViewsAsync(db, clock, [state]))[0];

    private static async Task<List<AppealView>> ViewsAsync(MatchingDb db, ServiceClock clock, List<AppealState> states)
    {
        var now = await clock.NowAsync();
        var ids = states.Select(state => state.Appeal.RegionId).Distinct().ToList();
        var today = await db
            .Regions.AsNoTracking()
            .Where(region => ids.Contains(region.Id))
            .ToDictionaryAsync(region => region.Id, region => region.DateAt(now));
        return states.ConvertAll(state => AppealView.Of(state, today[state.Appeal.RegionId]));
    }
}
