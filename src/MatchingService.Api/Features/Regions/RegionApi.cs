using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Api.Jobs;
using MatchingService.Core;
using MatchingService.Engine.Models;
using MatchingService.Engine.Register;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Net.Http.Headers;

namespace MatchingService.Api.Features.Regions;

internal static class RegionApi
{
    public static void MapRegions(this IEndpointRouteBuilder routes)
    {
        var regions = routes.MapGroup("/regions").WithTags("Regions");
        regions.MapGet("", ListRegions).RequireAuthorization(Allow.AnyRole).ScopedByRows();
        regions.MapGet("/{id}", GetRegion).RequireAuthorization(Allow.AnyRole).ScopedByRegionId();
        regions
            .MapPut("/{id}", PutRegion)
            .ProducesProblem(StatusCodes.Status412PreconditionFailed)
            .RequireAuthorization(Allow.Admin)
            .ScopedByRegionId();
    }

    /// <summary>List regions</summary>
    private static async Task<Results<Ok<Page<RegionView>>, ValidationProblem>> ListRegions(
        [AsParameters] Paging paging,
        MatchingDb db,
        ServiceClock clock,
        CancellationToken cancellation
    )
    {
        if (paging.Read<string>(out var after) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var now = await clock.NowAsync(cancellation);
        var regions = db
            .Regions.AsNoTracking()
            .Where(region => after == null || region.Id.CompareTo(after) > 0)
            .OrderBy(region => region.Id);
        var page = await paging.TakeAsync(regions, region => region.Id, region => region, cancellation);
        var learnt = await db.LearntShowRatesAsync([.. page.Items.Select(one => (one, one.DateAt(now)))], cancellation);
        return TypedResults.Ok(
            new Page<RegionView>([.. page.Items.Select(one => RegionView.Of(one, now, learnt[one.Id]))], page.Next)
        );
    }

    /// <summary>Read a region</summary>
    /// <remarks>The <c>ETag</c> header names this version of its settings, for the <c>If-Match</c> of a PUT.</remarks>
    /// <param name="id" example="default">The region's id.</param>
    private static async Task<Results<Ok<RegionView>, NotFound<ProblemDetails>>> GetRegion(
        string id,
        HttpResponse response,
        MatchingDb db,
        ServiceClock clock,
        CancellationToken cancellation
    )
    {
        if (await db.Regions.FindAsync([id], cancellation) is not { } region)
        {
            return Problems.NotFound("region", id);
        }

        response.GetTypedHeaders().ETag = TagOf(region);
        var now = await clock.NowAsync(cancellation);
        return TypedResults.Ok(RegionView.Of(region, now, await LearntShowRateAsync(db, region, now, cancellation)));
    }

    /// <summary>Create a region or change its settings</summary>
    /// <remarks>
    /// Changes take effect at the next run, and the K-day limit holds through all of them. A stricter gap, radius,
    /// interval, donation rule or age limit also cancels today's unsent notifications that it bars.
    /// </remarks>
    /// <param name="id" example="pune">Your own id for the region. <c>default</c> always exists.</param>
    /// <response code="412">The region is not the version that a header asks for. Nothing was stored.</response>
    private static async Task<
        Results<Ok<RegionView>, Created<RegionView>, ValidationProblem, ProblemHttpResult>
    > PutRegion(
        string id,
        Changes<RegionBody> body,
        [AsParameters] ExpectedVersion expected,
        HttpResponse response,
        MatchingDb db,
        ServiceClock clock,
        Schedule schedule,
        ModelAdmission admission,
        CancellationToken cancellation
    )
    {
        var now = await clock.NowAsync(cancellation);
        RegionBody Over(Region? region) => body.Over(region is null ? null : RegionView.Of(region, now));

        var seen = await db.Regions.AsNoTracking().SingleOrDefaultAsync(region => region.Id == id, cancellation);
        var asked = Over(seen);
        var errors = expected.Validate(asked.Validate().Id("id", id));

        // The model that the region has already is not tried again, so that other settings can always change.
        if (!errors.Any && asked.ModelId is { } modelId && modelId != seen?.ModelId)
        {
            await errors.UsableModelAsync(db, admission, "modelId", modelId, cancellation);
        }

        if (errors.Any)
        {
            return errors.ToProblem();
        }

        var learnt = seen is null ? 1 : await LearntShowRateAsync(db, seen, now, cancellation);
        var (stored, isNew, conflicts, refusal) = await db.InTransactionAsync(async () =>
        {
            await db.LockAsync(AdvisoryLock.Experiments);
            var existing = await db.Regions.FindAsync(id);
            var region = existing ?? new Region { Id = id };
            var wanted = Over(existing);
            var conflicts = wanted.Validate();
            await CheckExperimentsAsync(db, region, wanted.Timing, now, conflicts);
            await CheckModelAsync(db, region, wanted, now, conflicts);
            var refusal = expected.Refuse("region", existing is null ? null : TagOf(existing));
            if (refusal is null && !conflicts.Any)
            {
                if (existing is null)
                {
                    db.Add(region);
                }

                void Apply(Region changed)
                {
                    wanted.ApplyTo(changed);
                    changed.ShowRate = OwnShowRate.After(body, wanted, changed, learnt);
                }

                await RegionChange.ApplyAsync(db, region, Apply, now);
            }

            return (region, existing is null, conflicts, refusal);
        });
        if (refusal is not null)
        {
            return refusal;
        }

        if (conflicts.Any)
        {
            return conflicts.ToProblem();
        }

        schedule.Sync(stored);
        response.GetTypedHeaders().ETag = TagOf(stored);
        var view = RegionView.Of(stored, now, learnt);
        return isNew ? TypedResults.Created($"/regions/{Uri.EscapeDataString(id)}", view) : TypedResults.Ok(view);
    }

    /// <summary>It covers only the settings, so neither a run, a new day nor a learnt rate changes it.</summary>
    private static EntityTagHeaderValue TagOf(Region region) =>
        ExpectedVersion.TagOf<RegionBody>(RegionView.Of(region, DateTimeOffset.UnixEpoch, learntShowRate: 0));

    private static async Task<double> LearntShowRateAsync(
        MatchingDb db,
        Region region,
        DateTimeOffset now,
        CancellationToken cancellation
    ) => (await db.LearntShowRatesAsync([(region, region.DateAt(now))], cancellation))[region.Id];

    private static async Task CheckExperimentsAsync(
        MatchingDb db,
        Region region,
        Timing timing,
        DateTimeOffset now,
        FieldErrors errors
    )
    {
        var today = region.DateAt(now);
        foreach (
            var experiment in await db
                .Experiments.Where(other => other.RegionId == region.Id && other.To >= today && other.StoppedAt == null)
                .ToListAsync()
        )
        {
            errors.Require(
                experiment.Arms.All(arm => arm.Policy.ToSpec().IsDefinedFor(timing)),
                "timing",
                $"cannot change while experiment '{experiment.Id}' has an arm whose policy needs fixed timing"
            );
        }
    }

    private static async Task CheckModelAsync(
        MatchingDb db,
        Region region,
        RegionBody body,
        DateTimeOffset now,
        FieldErrors errors
    )
    {
        if (body.ModelId == region.ModelId)
        {
            return;
        }

        await errors.ModelAsync(db, "modelId", body.ModelId);
        if (await ModelUse.ExperimentOnRegionsModelAsync(db, region, now) is { } experiment)
        {
            errors.Add("modelId", $"cannot change while experiment '{experiment}' runs an arm on the region's model");
        }
    }
}
