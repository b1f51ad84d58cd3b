using MatchingService.Storage;

namespace MatchingService.EndToEnd.Tests.Faults;

[StartsEarly]
public class KilledProcessTests
{
    [Theory]
    [InlineData(RunPoint.BeforeCommit)]
    [InlineData(RunPoint.DuringCommit)]
    public async Task Another_replica_completes_the_run_of_a_killed_one(RunPoint point)
    {
        await using var deployment = new Deployment(await TestPostgres.NewDatabase());
        var victim = await deployment.Start();
        await deployment.Open();

        Task closing;
        await using (var hold = await Hold.Runs(deployment.Database, point))
        {
            await victim.Api.Post("/match/today?region=r0&wait=0").Ok();
            await hold.Reached();

            // The victim dies with causes of follow-ups written, and not committed.
            await using var following = await Hold.On(deployment.Database, AdvisoryLock.FollowUps);
            closing = deployment.Traffic.CloseADate();
            await Task.WhenAll(following.Reached(), deployment.Start());
            await victim.Kill();
        }

        await closing;
        await deployment.Recovered();

        Assert.Equal(2, Assert.Single(await deployment.Check()).Attempts);
    }

    [Fact]
    public async Task Twenty_regions_on_two_workers_complete_once_each_though_one_is_killed()
    {
        await using var deployment = new Deployment(await TestPostgres.NewDatabase(), regions: 20);
        var processes = await Task.WhenAll(
            deployment.Start("api"),
            deployment.Start("worker"),
            deployment.Start("worker")
        );
        await deployment.Open();
        await processes[0].Api.MatchToday("region=default");

        await using (var hold = await Hold.Runs(deployment.Database, RunPoint.DuringCommit))
        {
            await processes[0].Api.Post("/match/today?wait=0").Ok();
            await hold.Reached(sessions: 2 * Deployment.RunsAtOnce);
            await processes[1].Kill();
        }

        await deployment.Recovered();

        var attempts = (await deployment.Check()).CountBy(run => run.Attempts).ToDictionary();
        Assert.Equal(
            new Dictionary<int, int> { [1] = 20 - Deployment.RunsAtOnce, [2] = Deployment.RunsAtOnce },
            attempts
        );
    }
}
