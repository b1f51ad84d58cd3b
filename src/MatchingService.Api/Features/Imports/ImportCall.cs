using MatchingService.Api.Http;
using MatchingService.Api.Jobs;
using MatchingService.Core;
using MatchingService.Engine.Imports;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using MatchingService.Tables;

namespace MatchingService.Api.Features.Imports;

/// <summary>What the import routes share: it checks the options, saves the upload, imports it and answers.</summary>
internal sealed record ImportCall(
    HttpContext Http,
    MatchingDb Db,
    Importer Importer,
    RequestLimits Limits,
    Schedule Schedule
)
{
    public async Task<IResult> RunAsync(
        ImportQuery query,
        IReadOnlyList<Column> columns,
        Func<Staging, Import> start,
        RegionQuery? regions = null,
        bool ofHolidays = false
    )
    {
        if (regions?.CreateRegions == true && !Http.User.IsInRole(Role.Admin.ToText()))
        {
            return TypedResults.Problem(
                "createRegions needs a key with the role admin, as PUT /regions/{id} does.",
                statusCode: StatusCodes.Status403Forbidden
            );
        }

        if (regions?.CreateRegions == true && Db.Caller.IsScoped)
        {
            throw new OutOfScopeException($"{Db.Caller.ScopeText}, and cannot create regions.");
        }

        var errors = query.Read(out var badRows, out var reading);
        if (regions?.Region is { } region)
        {
            errors = regions.CreateRegions == true ? errors.Id("region", region) : await errors.RegionAsync(Db, region);
        }

        if (errors.Any)
        {
            return errors.ToProblem();
        }

        IReadOnlyList<ImportColumn> read = [];
        var outcome = await ImportAsync(
            new ImportRequest(
                columns,
                start,
                reading with
                {
                    CalendarOfHolidays = ofHolidays,
                },
                badRows,
                query.DryRun == true
            )
            {
                OnColumns = found => read = found,
            }
        );
        var report = outcome.Report with
        {
            Columns = read,
            Fields = [.. columns.Select(column => column.Name).Distinct()],
        };
        if (outcome.Refusal is null)
        {
            return TypedResults.Ok(report);
        }

        var refusal = new ImportRefusal(report, outcome.Refusal);
        return TypedResults.Json(refusal, Json.Api, "application/problem+json", refusal.Status);
    }

    private async Task<ImportOutcome> ImportAsync(ImportRequest request)
    {
        try
        {
            await using var file = await Upload.SaveAsync(Http, Limits.MaxImportBytes);
            var outcome = await Importer.RunAsync(file, request, Http.RequestAborted);
            foreach (var created in Db.ChangeTracker.Entries<Region>())
            {
                Schedule.Sync(created.Entity);
            }

            return outcome;
        }
        catch (BadInputException fault)
        {
            return ImportOutcome.Unreadable(fault.Message, request.DryRun);
        }
    }
}
