using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using Microsoft.Extensions.Logging;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Carries out a run: match, then commit. It may be started any number of times. The job lock lets one worker in,
/// and the commit checks again that the run is still open.
/// </summary>
internal sealed partial class RunExecutor(
    MatchingDb db,
    DayMatcher matcher,
    RunWriter writer,
    ServiceClock clock,
    Database database,
    HeavyWork heavy,
    ILogger<RunExecutor> logger
)
{
    private const int RaceAttempts = 5;

    public async Task ExecuteAsync(Guid runId, CancellationToken cancellation)
    {
        await using var held = await JobLock.TryTakeAsync(db, runId, cancellation);
        // A run that was in the backup stays open, and the watchdog queues it again until sending is released.
        if (held is null || await SendingHold.IsOnAsync(db, cancellation))
        {
            return;
        }

        try
        {
            await ExecuteLockedAsync(runId, cancellation);
        }
        catch (Exception exception) when (DatabaseFaults.IsOutage(exception))
        {
            // The run stays open, and the watchdog queues it again when the database is back.
            LogInterrupted(runId, exception.GetBaseException().Message);
            database.Disk.Note(exception);
            if (DatabaseFaults.IsDiskFull(exception))
            {
                await TellAsync(runId, ResourceFaults.Describe(exception));
            }
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            LogFailed(exception, runId);
            await MarkFailedAsync(runId, ResourceFaults.Describe(exception));
            if (exception is not DayEndedException)
            {
                throw;
            }
        }
    }

    private async Task ExecuteLockedAsync(Guid runId, CancellationToken cancellation)
    {
        var opened = await db.Database.ExecuteSqlAsync(
            $"""
            UPDATE runs SET status = 'running', stage = 'load', progress = 0, error = NULL, finished_at = NULL,
                attempts = attempts + 1, heartbeat_at = now()
            WHERE id = {runId} AND (status = 'running' OR (status = 'failed' AND expires_at > matching_now()))
            """,
            cancellation
        );
        if (opened == 0)
        {
            return;
        }

        var run = await db.Runs.AsNoTracking().SingleAsync(run => run.Id == runId, cancellation);
        if (run.ExpiresAt <= await clock.NowAsync(cancellation))
        {
            throw new DayEndedException();
        }

        var progress = new RunProgress();
        await using var heartbeat = new RunHeartbeat(database, runId, progress);
        await heavy.RunAsync(
            WorkKind.Run,
            await Footprint.OfDayAsync(db, run.RegionId, cancellation),
            stop => MatchAndCommitAsync(run, progress, stop),
            cancellation
        );
    }

    private async Task MatchAndCommitAsync(Run run, RunProgress progress, CancellationToken cancellation)
    {
        var runId = run.Id;
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                using var matched = await matcher.MatchAsync(run.RegionId, run.Date, progress, cancellation);
                if (await writer.CommitAsync(runId, matched, progress, cancellation) is { } completed)
                {
                    LogCompleted(
                        runId,
                        completed.RegionId,
                        completed.Date,
                        completed.Notified,
                        completed.Warnings.Length
                    );
                }

                return;
            }
            catch (Exception exception) when (attempt < RaceAttempts && DatabaseFaults.IsLostRace(exception))
            {
                // A deadlock, or a donor whom another region has notified since they were read. A fresh read settles
                // both.
                db.ChangeTracker.Clear();
            }
        }
    }

    private async Task TellAsync(Guid runId, string cause)
    {
        try
        {
            await db.Database.ExecuteSqlAsync(
                $"UPDATE runs SET error = {cause} WHERE id = {runId} AND status = 'running'"
            );
        }
        catch (Exception exception) when (DatabaseFaults.IsOutage(exception))
        {
            // Even this may find no room. The log and the readiness probe name the cause too.
        }
    }

    private Task<int> MarkFailedAsync(Guid runId, string error) =>
        db.Database.ExecuteSqlAsync(
            $"""
            UPDATE runs SET status = 'failed', error = {error}, finished_at = matching_now() WHERE id = {runId}
                AND status = 'running'
            """
        );

    [LoggerMessage(
        LogLevel.Information,
        "Run {RunId} of {Region} for {Date:O} notified {Notified} donors, with {Warnings} warnings"
    )]
    private partial void LogCompleted(Guid runId, string region, DateOnly date, int notified, int warnings);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} lost the database and will start again: {Cause}")]
    private partial void LogInterrupted(Guid runId, string cause);

    [LoggerMessage(LogLevel.Error, "Run {RunId} failed")]
    private partial void LogFailed(Exception exception, Guid runId);
}
