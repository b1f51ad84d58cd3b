using System.Globalization;
using Hangfire;
using MatchingService.Api.Host;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingService.Api.Tests.Releases;

/// <summary>
/// Hangfire stores a job by the names of its type and method, as the release that queued it spelt them.
/// </summary>
public class StoredJobTests
{
    private const string RecurringJobs = "SELECT value FROM hash WHERE field = 'Job' ORDER BY key";

    public static TheoryData<string> Releases => [.. Release.Names];

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_queued_run_training_and_frontier_are_carried_out_by_the_stored_jobs(string release)
    {
        var database = await new StoredDatabase(release).Restore();
        var queued = await TestPostgres.Query<long>(AsReleased(database), "SELECT jobid FROM jobqueue");
        var run = Assert.Single(
            await TestPostgres.Query<Guid>(database, "SELECT id FROM runs WHERE status = 'running'")
        );
        var training = Assert.Single(
            await TestPostgres.Query<Guid>(database, "SELECT id FROM trainings WHERE status = 'running'")
        );
        Assert.Equal(3, queued.Count);

        // The watchdog would queue a job of its own for a run that looks stalled, and hide a stored one that fails.
        await TestPostgres.Query<int>(
            database,
            $"UPDATE runs SET heartbeat_at = now() + interval '1 day' WHERE id = '{run}'"
        );

        await using var service = await StoredDatabase.Serve(database);
        await AssertSucceed(service, queued);

        var completed = await service.Api.Get($"/match/runs/{run}").Ok();
        Assert.Equal("completed", completed.Text("status"));
        Assert.InRange(completed.Count("notified"), 1, 40);
        Assert.Equal("completed", (await service.Api.Get($"/trainings/{training}").Ok()).Text("status"));
        Assert.NotEmpty((await service.Api.Get("/regions/default/frontier").Ok()).Items("points"));
        var jobsOfRun = await service.Query<long>($"SELECT id FROM job WHERE strpos(arguments::text, '{run}') > 0");
        Assert.Contains(Assert.Single(jobsOfRun), queued);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task The_recurring_jobs_keep_their_stored_form_and_are_carried_out(string release)
    {
        var database = await new StoredDatabase(release).Restore();
        var released = await TestPostgres.Query<string>(AsReleased(database), RecurringJobs);
        var ids = await TestPostgres.Query<string>(
            AsReleased(database),
            "SELECT value FROM set WHERE key = 'recurring-jobs'"
        );
        Assert.Superset(new HashSet<string> { "match:trial", "retention", "train" }, ids.ToHashSet());

        // Without the queued work, what happens below is the recurring jobs' doing.
        // The trainings are counted before the start, at which the scheduler may begin one that is overdue.
        var trainings = await TestPostgres.Query<long>(
            AsReleased(database),
            "DELETE FROM jobqueue; DELETE FROM trainings WHERE status = 'running'; SELECT count(*) FROM trainings"
        );
        await using var service = await StoredDatabase.Serve(
            database,
            ProcessRole.All,
            ("Matching:Scheduler", "true"),
            ("Matching:TrainingSchedule", "0 3 * * 1")
        );

        // A start writes the schedule again. It must write the same, or a name has changed.
        Assert.Subset((await service.Query<string>(RecurringJobs)).ToHashSet(), released.ToHashSet());

        var manager = (IRecurringJobManagerV2)service.Services.GetRequiredService<IRecurringJobManager>();
        await AssertSucceed(
            service,
            ids.ConvertAll(id => long.Parse(manager.TriggerJob(id), CultureInfo.InvariantCulture))
        );

        var today = (await service.Api.Get("/sandbox/clock").Ok()).Text("now")[..10];
        Assert.Single(await service.Api.List($"/match/runs?region=trial&date={today}"));
        Assert.True((await service.Api.List("/trainings")).Count > trainings.Single());
    }

    // A release kept its jobs in one of these two schemas.
    private static string AsReleased(string database) => $"{database};Search Path=public,hangfire";

    // A job that Hangfire cannot load is failed or put off, and either ends the wait.
    private static async Task AssertSucceed(TestService service, List<long> jobs)
    {
        var ids = string.Join(',', jobs);
        await Wait.Until(async () =>
            (
                await service.Query<long>(
                    $"SELECT id FROM job WHERE id IN ({ids}) AND statename IN ('Enqueued', 'Processing')"
                )
            ).Count == 0
        );

        ReleaseAssert.Unbroken(
            await service.Query<string>(
                $"""
                SELECT concat_ws(' ', invocationdata ->> 'Type', 'is', statename, state.reason)
                FROM job JOIN state ON state.id = job.stateid
                WHERE job.id IN ({ids}) AND statename <> 'Succeeded'
                """
            )
        );
    }
}
