using System.Net;

namespace MatchingService.EndToEnd.Tests.Faults;

[StartsEarly]
public class DatabaseFaultTests
{
    [Fact]
    public async Task The_service_answers_503_while_PostgreSQL_is_down_and_then_completes_its_runs_unasked()
    {
        await using var postgres = await CrashablePostgres.Create();
        await using var deployment = new Deployment(postgres.ConnectionString, regions: 3);
        var api = (await deployment.Start()).Api;
        await deployment.Open();

        // One region is being sent, one is inside its COPY, and one is about to commit.
        await api.MatchToday("region=r2");
        await using var copying = await Hold.Runs(deployment.Database, RunPoint.InsideCopy);
        await using var committing = await Hold.Runs(deployment.Database, RunPoint.DuringCommit);
        await Task.WhenAll(
            api.Post("/match/today?region=r0&wait=0").Ok(),
            api.Post("/match/today?region=r1&wait=0").Ok()
        );
        await Task.WhenAll(copying.Reached(), committing.Reached());
        var waiting = api.Post("/match/today?region=r0&wait=600");
        var appealing = deployment.Traffic.Appeal("cut-off", "r1");
        var closing = deployment.Traffic.CloseADate();
        await postgres.Crash();

        Answer[] answers =
        [
            await waiting,
            await api.Post("/match/today"),
            await api.Post("/notifications/claim"),
            await api.Get("/health/ready"),
        ];
        Assert.All(answers, answer => Assert.Equal(HttpStatusCode.ServiceUnavailable, answer.Status));
        Assert.All(answers, answer => Assert.NotNull(answer.Response.Headers.RetryAfter));
        await api.Get("/health/live").Ok();

        await postgres.Start();
        await Task.WhenAll(appealing, closing);
        await deployment.Recovered();

        Assert.Contains("automatic recovery in progress", postgres.Log);
        Assert.Equal([2, 2, 1], (await deployment.Check()).OrderBy(run => run.Region).Select(run => run.Attempts));
    }

    [Fact]
    public async Task A_run_whose_connection_is_cut_starts_again()
    {
        await using var deployment = new Deployment(await TestPostgres.NewDatabase());
        var api = (await deployment.Start()).Api;
        await deployment.Open();

        await using (var hold = await Hold.Runs(deployment.Database, RunPoint.InsideCopy))
        {
            await api.Post("/match/today?region=r0&wait=0").Ok();
            await hold.Reached();
            await hold.CutWaiters();
        }

        await deployment.Recovered();

        Assert.Equal(2, Assert.Single(await deployment.Check()).Attempts);
    }
}
