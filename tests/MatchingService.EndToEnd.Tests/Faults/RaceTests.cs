using Hangfire;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using Hangfire.States;
using MatchingService.Api.Jobs;
using MatchingService.Engine.Imports;
using MatchingService.Storage;

namespace MatchingService.EndToEnd.Tests.Faults;

public class RaceTests
{
    [Fact]
    public async Task Replicas_that_migrate_and_match_together_make_one_run_however_often_its_job_starts()
    {
        await using var deployment = new Deployment(await TestPostgres.NewDatabase(empty: true));
        await StartTogether(deployment, replicas: 2);
        await deployment.Open();

        Task<Day[]> callers;
        await using (var hold = await Hold.Runs(deployment.Database, RunPoint.BeforeCommit))
        {
            callers = Task.WhenAll(
                deployment.Replicas.SelectMany(api => Enumerable.Range(0, 4).Select(_ => api.MatchToday("region=r0")))
            );
            await hold.Reached();
            await deployment.Traffic.OptOut();
            await StartTheJobAgain(deployment.Database);
        }

        var days = await callers;
        await StartTheJobAgain(deployment.Database);

        Assert.Single(days.DistinctBy(day => day.Run.Text("id")));
        Assert.Equal(1, Assert.Single(await deployment.Check()).Attempts);
        Assert.Single(await deployment.Replicas[1].List("/models"));
    }

    private static async Task StartTogether(Deployment deployment, int replicas)
    {
        Task starting;
        await using (var hold = await Hold.On(deployment.Database, AdvisoryLock.Migrations))
        {
            starting = Task.WhenAll(Enumerable.Range(0, replicas).Select(_ => deployment.Start()));

            // A replica does not queue for this lock. It asks again and again.
            const string Asking =
                "SELECT count(*) FROM pg_stat_activity "
                + "WHERE datname = current_database() AND query LIKE 'SELECT pg_try_advisory_lock(%'";
            await Wait.Until(async () => (await TestPostgres.Query<long>(deployment.Database, Asking))[0] >= replicas);
        }

        await starting;
    }

    // Queues the run's job once more, and waits until a worker has been through it.
    private static async Task StartTheJobAgain(string database)
    {
        var run = Assert.Single(await TestPostgres.Query<Guid>(database, "SELECT id FROM runs"));
        var options = new PostgreSqlStorageOptions { SchemaName = "public", PrepareSchemaIfNecessary = false };
        var storage = new PostgreSqlStorage(new NpgsqlConnectionFactory(database + ";Pooling=false", options), options);
        var job = new BackgroundJobClient(storage).Enqueue<RunJob>(job =>
            job.ExecuteAsync(run, CancellationToken.None)
        );
        using var jobs = storage.GetConnection();
        await Wait.Until(() => Task.FromResult(jobs.GetStateData(job).Name == SucceededState.StateName));
    }
}
