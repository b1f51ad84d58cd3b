using MatchingService.Api.Hosting;
using MatchingService.Api.Jobs;
using MatchingService.Api.Regions;
using MatchingService.Core;
using MatchingService.Tables;

namespace MatchingService.Api.Imports;

/// <summary>Takes a file from the request to the database in one transaction: all of its good rows are stored, or none.</summary>
internal sealed record Importer(HttpContext Http, MatchingDb Db, MatchingOptions Settings, Schedule Schedule)
{
    // Bounds the memory and the connections that imports take. Others wait with their file on disk.
    private static readonly SemaphoreSlim Turns = new(2);

    public async Task<IResult> RunAsync(
        ImportQuery query,
        IEnumerable<Column> columns,
        Func<Staging, Import> start,
        RegionQuery? regions = null
    )
    {
        if (regions?.CreateRegions == true && !Http.User.IsInRole(EnumText.Format(Role.Admin)))
        {
            return TypedResults.Problem(
                "createRegions needs a key with the role admin, as PUT /regions/{id} does.",
                statusCode: StatusCodes.Status403Forbidden
            );
        }

        var errors = query.Read(out var badRows, out var options);
        if (regions?.Region is { } region)
        {
            errors = regions.CreateRegions == true ? errors.Id("region", region) : await errors.RegionAsync(Db, region);
        }

        if (errors.Any)
        {
            return errors.ToProblem();
        }

        try
        {
            await using var file = await Upload.SaveAsync(Http, Settings.MaxImportBytes);
            Column[] wanted = [.. columns, .. Attributes.MappedIn(options.Map)];
            var report = await InTurnAsync(async () =>
            {
                var findings = new Findings();
                var reading = options with
                {
                    OnError = findings.Error,
                    OnWarning = findings.Warning,
                    MaxUnpackedBytes = Settings.MaxUnpackedXlsxBytes,
                };
                using var table = Table.Open(file, wanted, reading);
                return await StoreAsync(
                    new(Db, table, findings, Http.RequestAborted),
                    start,
                    badRows,
                    query.DryRun == true
                );
            });
            foreach (var created in Db.ChangeTracker.Entries<Region>())
            {
                Schedule.Sync(created.Entity);
            }

            return report is ImportRefusal refusal ? Refused(refusal) : TypedResults.Ok(report);
        }
        catch (BadInputException fault)
        {
            var findings = new Findings();
            findings.Error(new(null, null, fault.Message));
            return Refused(new(findings.Report(0, 0, query.DryRun == true, []), fault.Message));
        }
    }

    private async Task<ImportReport> InTurnAsync(Func<Task<ImportReport>> import)
    {
        await Turns.WaitAsync(Http.RequestAborted);
        try
        {
            return await Db.InTransactionAsync(import);
        }
        finally
        {
            Turns.Release();
        }
    }

    private static JsonHttpResult<ImportRefusal> Refused(ImportRefusal refusal) =>
        TypedResults.Json(refusal, Json.Api, "application/problem+json", refusal.Status);

    private static async Task<ImportReport> StoreAsync(
        Staging staging,
        Func<Staging, Import> start,
        BadRows badRows,
        bool dryRun
    )
    {
        var findings = staging.Findings;
        if (staging.Table.Header.Names.Count == 0 && !staging.Table.Read())
        {
            findings.Warning(NoRows);
            return findings.Report(0, 0, dryRun, []);
        }

        var import = start(staging);
        await import.PrepareAsync();
        await staging.LoadAsync(import.Key, import.CheckRow);
        await import.CheckAsync();
        if (badRows == BadRows.Reject && findings.Rejected > 0)
        {
            var rows = findings.Rejected == 1 ? "1 row has an error" : $"{findings.Rejected} rows have errors";
            return new ImportRefusal(
                findings.Report(0, 0, dryRun, staging.IgnoredColumns),
                $"{rows}, so nothing was stored{import.NoteOnRefusal}. {findings.FirstError} With onError=skip the other rows are stored."
            );
        }

        if (!dryRun && import.WritesDonors)
        {
            await staging.Db.LockAsync(AdvisoryLock.BulkDonorWrites, staging.Cancellation);
        }

        var (good, stored) = (
            await staging.CountAsync("NOT rejected"),
            await staging.CountAsync($"NOT rejected AND {import.IsStored}")
        );
        if (good + findings.Rejected == 0)
        {
            findings.Warning(NoRows);
        }

        if (!dryRun)
        {
            await import.MergeAsync();
        }

        return findings.Report(good - stored, stored, dryRun, staging.IgnoredColumns);
    }

    private static RowProblem NoRows => new(null, null, "The file has no rows to store.");
}
