using System.Net;
using MatchingService.Api.Host;
using MatchingService.Storage;
using MatchingService.Storage.Connections;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace MatchingService.Api.Tests.Storage.Connections;

public class PoolTests
{
    private const int Donors = 40;

    [Theory]
    [InlineData(false, 30)]
    [InlineData(true, 20)]
    public async Task Writes_that_wait_for_a_lock_starve_nothing_else_and_are_all_stored(
        bool behindPgBouncer,
        int limit
    )
    {
        var database = await TestPostgres.NewDatabase();
        await using var pooler = behindPgBouncer ? await PgBouncer.Start(database) : null;
        var name = $"pools-{Guid.NewGuid():N}";

        await using var service = await TestService.On(
            database,
            new Launch { Sandbox = true },
            ("ConnectionStrings:Matching", $"{pooler?.ConnectionString ?? database};Application Name={name}"),
            ("Matching:Workers", "4")
        );
        var api = service.Api;
        await api.SetDay(TestService.Start);
        await api.AddRecipient("r");
        await api.AddDonors(Donors);
        await api.AddDonor("sent");
        await api.MatchToday();
        async Task<long> Sessions(string condition) =>
            (
                await service.Query<long>(
                    $"SELECT count(*) FROM pg_stat_activity WHERE application_name = '{name}' AND {condition}"
                )
            )[0];

        Task<Answer[]> optOuts;
        var pools = service.Services.GetRequiredService<Database>().Pools;
        await using (var holder = new NpgsqlConnection($"{database};Pooling=false"))
        {
            await TestPostgres.Query<int>(holder, "BEGIN; SELECT 1 FROM donors WHERE id <> 'sent' FOR UPDATE");
            optOuts = Task.WhenAll(
                Enumerable.Range(0, Donors).Select(index => api.Post($"/donors/d{index:000}/opt-out"))
            );
            await Wait.Until(async () => await Sessions("wait_event_type = 'Lock'") >= pools.Budget.Writes);
            await Wait.Until(async () =>
                await service.Query<long>("SELECT count(*) FROM pending_opt_outs") is [Donors]
            );

            await api.Get("/donors/d000").Ok();
            var claimed = (await api.Post("/notifications/claim").Ok()).Items();
            var sent = claimed.Single(notification => notification.Text("donorId") == "sent").Text("id");
            await api.Post("/notifications/ack", new[] { new { id = sent, status = "sent" } }).Ok();

            // With every other pool full too, the probe still answers. The server then sees the documented number.
            var taken = await TakeAll(pools, Pool.General, Pool.Delivery);
            await api.Get("/health/ready").Ok();
            await Wait.Until(async () => await Sessions("true") >= limit);

            // This read gives up after its five seconds, by when the writes have waited longer than that.
            await api.Get("/donors/d000").Refused(HttpStatusCode.ServiceUnavailable);
            Assert.InRange(await Sessions("true"), 1, limit);
            taken.ForEach(connection => connection.Dispose());
            Assert.False(optOuts.IsCompleted);
        }

        Assert.All(await optOuts, answer => Assert.Equal(HttpStatusCode.OK, answer.Status));
        Assert.Equal([Donors], await service.Query<long>("SELECT count(*) FROM donors WHERE opted_out"));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(10)]
    public async Task A_small_Maximum_Pool_Size_runs_a_day_within_it(int size)
    {
        var database = await TestPostgres.NewDatabase();
        var role = await TestRole.Create(database, "GRANT matching TO {role}");
        await using var service = await TestService.On(
            database,
            new Launch { Sandbox = true },
            ("ConnectionStrings:Matching", $"{role.ConnectionString};Maximum Pool Size={size}")
        );
        await service.Api.SetDay(TestService.Start);
        await service.Api.AddRecipient("r");
        await Task.WhenAll(Enumerable.Range(0, Donors).Select(index => service.Api.AddDonor($"d{index}")));

        Assert.Equal(Donors, (await service.Api.MatchToday()).DonorIds.Length);
        await Task.WhenAll(Enumerable.Range(0, Donors).Select(_ => service.Api.Get("/donors").Ok()));
        Assert.InRange(
            (await service.Query<long>($"SELECT count(*) FROM pg_stat_activity WHERE usename = '{role.Name}'"))[0],
            1,
            size
        );
    }

    [Fact]
    public void Every_total_is_shared_out_whole_and_a_default_one_leaves_room_beside_the_jobs()
    {
        foreach (var jobs in Enumerable.Range(0, 65))
        {
            foreach (var total in Enumerable.Range(1, 220))
            {
                var budget = ConnectionBudget.Split(total, jobs);
                Assert.Equal(total, Enum.GetValues<Pool>().Sum(budget.SizeOf) + budget.Listeners);
                Assert.True(budget.General > 0);
            }

            Assert.All([false, true], isBehindPooler =>
                Assert.True(
                    ConnectionBudget.Split(ConnectionBudget.DefaultTotal(jobs, isBehindPooler), jobs).General
                        >= jobs + 4
                )
            );
        }
    }

    private static async Task<List<NpgsqlConnection>> TakeAll(ConnectionPools pools, params Pool[] kinds)
    {
        var taken = new List<NpgsqlConnection>();
        foreach (var pool in kinds.SelectMany(kind => Enumerable.Repeat(pools[kind], pools.Budget.SizeOf(kind))))
        {
            taken.Add(await pool.OpenConnectionAsync());
        }

        return taken;
    }
}
