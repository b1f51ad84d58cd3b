using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine;
using MatchingService.Engine.Reporting.Experiments;
using MatchingService.Engine.Reporting.Impact;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Experiments;

internal static class ExperimentApi
{
    public static void MapExperiments(this IEndpointRouteBuilder routes)
    {
        var experiments = routes.MapGroup("/experiments").WithTags("Experiments");
        experiments.MapGet("", ListExperiments).RequireAuthorization(Allow.AnyRole).ScopedByRows();
        experiments.MapGet("/{id}", GetExperiment).RequireAuthorization(Allow.AnyRole).ScopedByRows();
        experiments.MapPut("/{id}", PutExperiment).RequireAuthorization(Allow.Admin).ScopedByRows();
        experiments.MapPost("/{id}/stop", StopExperiment).RequireAuthorization(Allow.Admin).ScopedByRows();
        experiments.MapGet("/{id}/report", GetExperimentReport).RequireAuthorization(Allow.Viewer).ScopedByRows();
    }

    /// <summary>List experiments</summary>
    /// <param name="region">All regions unless given.</param>
    private static async Task<Results<Ok<Page<ExperimentView>>, ValidationProblem>> ListExperiments(
        string? region,
        [AsParameters] Paging paging,
        MatchingDb db,
        ServiceClock clock,
        CancellationToken cancellation
    )
    {
        if (await paging.Read<string>(out var after).RegionAsync(db, region, cancellation) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var now = await clock.NowAsync(cancellation);
        var rows = db
            .Experiments.AsNoTracking()
            .Where(experiment =>
                (region == null || experiment.RegionId == region)
                && (after == null || experiment.Id.CompareTo(after) > 0)
            )
            .Join(
                db.Regions,
                experiment => experiment.RegionId,
                home => home.Id,
                (experiment, home) => new { Experiment = experiment, Region = home }
            )
            .OrderBy(row => row.Experiment.Id);
        return TypedResults.Ok(
            await paging.TakeAsync(
                rows,
                row => row.Experiment.Id,
                row => ExperimentView.Of(row.Experiment, row.Region.DateAt(now)),
                cancellation
            )
        );
    }

    /// <summary>Read an experiment</summary>
    /// <param name="id" example="max-against-rand">The experiment's id.</param>
    private static async Task<Results<Ok<ExperimentView>, NotFound<ProblemDetails>>> GetExperiment(
        string id,
        MatchingDb db,
        ServiceClock clock,
        CancellationToken cancellation
    ) =>
        await FindAsync(db, clock, id, cancellation) is var (experiment, _, today)
            ? TypedResults.Ok(ExperimentView.Of(experiment, today))
            : Problems.NotFound("experiment", id);

    /// <summary>Create an experiment or change it</summary>
    /// <remarks>
    /// A region has one experiment at a time. Once a run may have used it, only <c>to</c> can change, so no donor ever
    /// changes arm.
    /// </remarks>
    /// <param name="id" example="spring-trial">Your own id for the experiment.</param>
    private static async Task<
        Results<Ok<ExperimentView>, Created<ExperimentView>, ValidationProblem, Conflict<ProblemDetails>>
    > PutExperiment(
        string id,
        Changes<ExperimentBody> body,
        MatchingDb db,
        ServiceClock clock,
        ModelAdmission admission,
        CancellationToken cancellation
    )
    {
        // A model that the experiment has already is not tried again, so that a retry cannot be refused.
        var stored = await db.Experiments.AsNoTracking().SingleOrDefaultAsync(one => one.Id == id, cancellation);
        var errors = new FieldErrors();
        foreach (
            var named in Over(body, stored)
                .NamedModels()
                .Where(named => stored?.Arms.Any(arm => arm.ModelId == named.Id) != true)
        )
        {
            await errors.UsableModelAsync(db, admission, named.Field, named.Id, cancellation);
        }

        return errors.Any ? errors.ToProblem() : await StoreAsync(id, body, db, clock);
    }

    private static Task<
        Results<Ok<ExperimentView>, Created<ExperimentView>, ValidationProblem, Conflict<ProblemDetails>>
    > StoreAsync(string id, Changes<ExperimentBody> changes, MatchingDb db, ServiceClock clock) =>
        db.InTransactionAsync<
            Results<Ok<ExperimentView>, Created<ExperimentView>, ValidationProblem, Conflict<ProblemDetails>>
        >(async () =>
        {
            await db.LockAsync(AdvisoryLock.Experiments);
            var stored = await db.Experiments.FindAsync(id);
            var body = Over(changes, stored);
            var regionId = body.Region ?? Region.DefaultId;
            if (await new FieldErrors().Id("id", id).RegionAsync(db, regionId) is { Any: true } unknown)
            {
                return unknown.ToProblem();
            }

            var region = (await db.Regions.FindAsync(regionId))!;
            var errors = body.Validate(region.Timing);
            foreach (var named in body.NamedModels())
            {
                await errors.ModelAsync(db, named.Field, named.Id);
            }

            if (errors.Any)
            {
                return errors.ToProblem();
            }

            await db.RequireOwnIdAsync(db.Experiments.Where(experiment => experiment.Id == id), id);
            var now = await clock.NowAsync();
            var change = new ExperimentChange(db, id, body, stored);
            var today = region.DateAt(now);
            var view = ExperimentView.Of(change.Wanted, today);
            if (change.IsRepeat)
            {
                return TypedResults.Ok(view);
            }

            if (await change.FindConflictAsync(today, now) is { } conflict)
            {
                return Problems.Conflict(conflict);
            }

            if (body.To < today)
            {
                return Problems.Invalid("to", $"must not be before the region's today, {today:O}");
            }

            db.AuditChange(
                "experiment",
                $"experiments/{id}",
                stored is null ? null : ExperimentView.Of(stored, today),
                view
            );
            change.Apply();
            return stored is null
                ? TypedResults.Created($"/experiments/{Uri.EscapeDataString(id)}", view)
                : TypedResults.Ok(view);
        });

    private static ExperimentBody Over(Changes<ExperimentBody> changes, Experiment? stored) =>
        changes.Over(stored is null ? null : ExperimentView.Of(stored, stored.From));

    /// <summary>Stop an experiment</summary>
    /// <remarks>
    /// The next run has the region's own policy and model. A run under way may finish with the arms, and feedback still
    /// counts.
    /// </remarks>
    /// <param name="id" example="max-against-rand">The experiment's id.</param>
    private static Task<Results<Ok<ExperimentView>, NotFound<ProblemDetails>>> StopExperiment(
        string id,
        MatchingDb db,
        ServiceClock clock
    ) =>
        db.InTransactionAsync<Results<Ok<ExperimentView>, NotFound<ProblemDetails>>>(async () =>
        {
            await db.LockAsync(AdvisoryLock.Experiments);
            if (await FindAsync(db, clock, id) is not var (experiment, _, today))
            {
                return Problems.NotFound("experiment", id);
            }

            if (experiment.StatusOn(today) is ExperimentStatus.Scheduled or ExperimentStatus.Running)
            {
                var before = ExperimentView.Of(experiment, today);
                experiment.StoppedAt = DateTimeOffset.FromUnixTimeSeconds((await clock.NowAsync()).ToUnixTimeSeconds());
                db.Audit("experiment.stop", $"experiments/{id}", before, ExperimentView.Of(experiment, today));
            }

            return TypedResults.Ok(ExperimentView.Of(experiment, today));
        });

    /// <summary>Compare an experiment's arms</summary>
    /// <remarks>
    /// Read it as often as you like: <c>low</c>, <c>high</c> and the verdict allow for that. The p-values hold for one
    /// look, planned in advance. Days inside the attribution window are pending, and no comparison uses them.
    /// </remarks>
    /// <param name="id" example="max-against-rand">The experiment's id.</param>
    private static async Task<Results<Ok<ExperimentReport>, NotFound<ProblemDetails>>> GetExperimentReport(
        string id,
        MatchingDb db,
        ServiceClock clock,
        EngineOptions options,
        TrialReader donations,
        CancellationToken cancellation
    )
    {
        if (await FindAsync(db, clock, id, cancellation) is not var (experiment, region, today))
        {
            return Problems.NotFound("experiment", id);
        }

        var matureBy = options.MatureBy(await clock.NowAsync(cancellation));
        return TypedResults.Ok(
            await ExperimentQuery.ReadAsync(db, donations, experiment, region, today, matureBy, cancellation)
        );
    }

    private static async Task<Found?> FindAsync(
        MatchingDb db,
        ServiceClock clock,
        string id,
        CancellationToken cancellation = default
    ) =>
        await db.Experiments.FindAsync([id], cancellation) is { } experiment
        && await db.Regions.FindAsync([experiment.RegionId], cancellation) is { } region
            ? new Found(experiment, region, region.DateAt(await clock.NowAsync(cancellation)))
            : null;

    private sealed record Found(Experiment Experiment, Region Region, DateOnly Today);
}
