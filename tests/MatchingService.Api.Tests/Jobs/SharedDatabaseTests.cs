using System.Text;
using Hangfire;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using MatchingService.Api.Host;
using MatchingService.Api.Tests.Releases;
using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using Microsoft.EntityFrameworkCore;

namespace MatchingService.Api.Tests.Jobs;

public class SharedDatabaseTests
{
    [Fact]
    public async Task A_role_with_one_schema_behind_PgBouncer_shares_no_data_job_or_lock_with_its_neighbours()
    {
        var database = await TestPostgres.NewDatabase();
        AddAnotherApplication(database, "hangfire");
        await using var production = await TestService.On(database, new Launch { Role = ProcessRole.Api });
        await production.Api.AddDonor("real");
        var role = await TestRole.Create(database, "CREATE SCHEMA AUTHORIZATION {role}");
        await using var pooler = await PgBouncer.Start(role.ConnectionString);

        await using var staging = await TestService.On(pooler.ConnectionString, new Launch { Sandbox = true });
        await using var db = production.NewContext();
        await using var locks = await db.Database.BeginTransactionAsync();
        await db.LockAsync(AdvisoryLock.BulkDonorWrites);
        await db.LockAsync(AdvisoryLock.RunOrder);
        await db.LockBatchesAsync("default", CancellationToken.None);
        await db.Database.ExecuteSqlRawAsync("SELECT cancel_lapsed_at(ARRAY['r'], 'recipient')");
        await staging.Api.SetDay(TestService.Start);
        await staging.Api.AddRecipient("r");
        await staging
            .Api.Post(
                "/donors/import",
                Encoding.UTF8.GetBytes($"id,latitude,longitude,firstDay\nsample,18.5,73.85,{Town.Date(0)}")
            )
            .Ok();

        Assert.Equal(["sample"], (await staging.Api.MatchToday()).DonorIds);
        Assert.Equal("real", Assert.Single(await production.Api.List("/donors")).Text("id"));
        Assert.Equal(["match:default", "retention"], await production.Query<string>(SchedulesIn("public")));
        Assert.Empty(await production.Query<long>("SELECT id FROM public.job"));
        await AssertUntouched(production);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_released_database_that_shared_its_jobs_leaves_with_all_of_its_open_work(bool withStaging)
    {
        var database = await new StoredDatabase(Release.Names[0]).Restore();
        if (withStaging)
        {
            await TestPostgres.Query<int>(
                database,
                "CREATE SCHEMA staging; CREATE FUNCTION staging.matching_now() RETURNS timestamptz RETURN now()"
            );
        }
        else
        {
            AddAnotherApplication(database, "hangfire");
        }

        // A failed run has a retry to lose. A running one is left to the watchdog.
        await TestPostgres.Query<int>(database, "UPDATE runs SET status = 'failed' WHERE status = 'running'");
        await using var service = await StoredDatabase.Serve(database, ProcessRole.Api, ("Matching:Scheduler", "true"));

        Assert.Equal(
            ["FrontierJob", "RunJob", "TrainingJob"],
            await service.Query<string>(
                """
                SELECT substring(invocationdata::text FROM '(\w+), matching')
                FROM public.job JOIN public.jobqueue ON jobid = job.id ORDER BY 1
                """
            )
        );
        Assert.Contains("match:trial", await service.Query<string>(SchedulesIn("public")));
        if (!withStaging)
        {
            await AssertUntouched(service);
        }
    }

    [Fact]
    public async Task A_schema_in_which_another_application_keeps_its_jobs_is_refused()
    {
        var database = await TestPostgres.NewDatabase(empty: true);
        AddAnotherApplication(database, "public");

        var refusal = await Assert.ThrowsAsync<BadInputException>(() => TestService.On(database, new Launch()));

        Assert.Contains("Search Path=matching", refusal.Message);
    }

    private static string SchedulesIn(string schema) =>
        $"SELECT value FROM {schema}.set WHERE key = 'recurring-jobs' ORDER BY value";

    // It has a job waiting in the queue that we use too, and a recurring job with the name of one of ours.
    private static void AddAnotherApplication(string database, string schema)
    {
        var options = new PostgreSqlStorageOptions { SchemaName = schema };
        var storage = new PostgreSqlStorage(new NpgsqlConnectionFactory($"{database};Pooling=false", options), options);
        new BackgroundJobClient(storage).Enqueue(() => Console.WriteLine());
        new RecurringJobManager(storage).AddOrUpdate("retention", () => Console.WriteLine(), Cron.Yearly());
    }

    private static async Task AssertUntouched(TestService service)
    {
        Assert.Equal(["Enqueued"], await service.Query<string>("SELECT statename FROM hangfire.job"));
        Assert.Contains(
            "Console",
            Assert.Single(await service.Query<string>("SELECT value FROM hangfire.hash WHERE field = 'Job'"))
        );
        Assert.Empty(await service.Query<string>("SELECT id FROM hangfire.server"));
    }
}
