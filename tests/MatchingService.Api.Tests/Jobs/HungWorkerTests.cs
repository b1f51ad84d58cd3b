using Npgsql;

namespace MatchingService.Api.Tests.Jobs;

public class HungWorkerTests
{
    [Fact]
    public async Task A_job_that_is_fetched_and_never_started_is_announced_again()
    {
        await using var service = await TestService.Sandbox();
        await using var listener = new NpgsqlConnection($"{service.ConnectionString};Pooling=false");
        await TestPostgres.Query<object>(listener, "LISTEN new_job");

        await service.Execute(
            """
            WITH job AS (
                INSERT INTO job (statename, invocationdata, arguments, createdat)
                VALUES ('Enqueued', 'null', '[]', now()) RETURNING id)
            INSERT INTO jobqueue (jobid, queue, fetchedat) SELECT id, 'unserved', now() FROM job
            """
        );

        Assert.True(await listener.WaitAsync(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken));
    }
}
