using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports;

/// <summary>Takes a file to the database in one transaction: all of its good rows are stored, or none.</summary>
internal sealed class Importer(
    MatchingDb db,
    Database database,
    ServiceClock clock,
    EngineOptions options,
    HeavyWork heavy
)
{
    private static RowProblem NoRows => new(null, null, "The file has no rows to store.");

    private int MostCalendarDates => TableLimits.CalendarDatesIn(heavy.HeapBytes);

    /// <exception cref="BadInputException">The file cannot be read at all.</exception>
    public Task<ImportOutcome> RunAsync(Stream file, ImportRequest request, CancellationToken cancellation) =>
        heavy.RunAsync(
            WorkKind.Import,
            Footprint.OfImport(file, MostCalendarDates),
            stop => ImportAsync(file, request, stop),
            cancellation
        );

    private async Task<ImportOutcome> ImportAsync(Stream file, ImportRequest request, CancellationToken cancellation)
    {
        Column[] wanted = [.. request.Columns, .. Attributes.MappedIn(request.Reading.Map)];
        using var transaction = new ImportTransaction(db, database);
        try
        {
            return await transaction.RunAsync(async () =>
            {
                var regions = await db.Regions.AsNoTracking().ToListAsync(cancellation);
                var now = await clock.NowAsync(cancellation);
                var findings = new Findings();
                var reading = request.Reading with
                {
                    OnError = findings.Error,
                    OnWarning = findings.Warning,
                    MaxUnpackedBytes = options.MaxUnpackedXlsxBytes,
                    MaxCalendarDates = MostCalendarDates,
                    CalendarFrom = regions.Min(region => region.DateAt(now)),
                };
                using var table = Table.Open(file, wanted, reading);
                var staging = new Staging(db, table, findings, regions, now, cancellation);
                try
                {
                    var outcome = await StoreAsync(staging, request, transaction);
                    return outcome with { Report = outcome.Report with { Encoding = table.Encoding } };
                }
                finally
                {
                    request.OnColumns?.Invoke(ImportColumn.Of(staging, now.Year));
                }
            });
        }
        catch (BadInputException fault)
        {
            // A file with no header has its first row listed as its columns.
            var now = await clock.NowAsync(cancellation);
            throw new BadInputException(BirthYearText.Conceal(fault.Message, now.Year));
        }
    }

    private static async Task MergeAsync(Staging staging, Import import, int created, int updated)
    {
        await import.MergeAsync();
        if (staging.Db.Caller.IsScoped)
        {
            await import.RequireNoForeignRowsAsync();
        }

        staging.Db.Audit(
            "import",
            import.Subject,
            before: null,
            new
            {
                created,
                updated,
                staging.Findings.Rejected,
            }
        );
    }

    private static async Task<ImportOutcome> StoreAsync(
        Staging staging,
        ImportRequest request,
        ImportTransaction transaction
    )
    {
        var findings = staging.Findings;
        if (staging.Table.Header.Names.Count == 0 && !staging.Table.Read())
        {
            findings.Warning(NoRows);
            return new(findings.Report(0, 0, request.DryRun, []));
        }

        var import = request.Start(staging);
        await import.PrepareAsync();
        await staging.LoadAsync(
            import.Key,
            () =>
            {
                import.CheckRow();
                import.Guard?.CheckRow();
            },
            import.WritesDonors
        );
        import.Guard?.Values.RefuseIfAny();
        if (staging.Db.Caller.IsScoped)
        {
            await import.RemoveForeignRowsAsync();
        }

        await staging.Dates.SettleAsync(import.RegionOfRow);
        await import.CheckAsync();
        if (request.BadRows == BadRows.Reject && findings.Rejected > 0)
        {
            var rows = findings.Rejected == 1 ? "1 row has an error" : $"{findings.Rejected} rows have errors";
            return new(
                findings.Report(0, 0, request.DryRun, staging.IgnoredColumns),
                $"{rows}, so nothing was stored{import.NoteOnRefusal}. {findings.FirstError} "
                    + "With onError=skip the other rows are stored."
            );
        }

        if (!request.DryRun)
        {
            await transaction.BeginMergeAsync(import.WritesDonors, staging.Cancellation);
        }

        var good = await staging.CountAsync("NOT rejected");
        var created = await import.CountNewAsync(good);
        var updated = good - created + import.RowsStoredApart;
        if (created + updated + findings.Rejected == 0)
        {
            findings.Warning(NoRows);
        }

        if (!request.DryRun)
        {
            await MergeAsync(staging, import, created, updated);
        }

        return new(import.Complete(findings.Report(created, updated, request.DryRun, staging.IgnoredColumns)));
    }
}
