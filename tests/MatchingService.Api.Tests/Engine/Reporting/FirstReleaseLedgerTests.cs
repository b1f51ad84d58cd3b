using MatchingService.Api.Host;
using MatchingService.Api.Tests.Harness;
using MatchingService.Storage;
using Microsoft.EntityFrameworkCore;

namespace MatchingService.Api.Tests.Engine.Reporting;

public class FirstReleaseLedgerTests
{
    [Fact]
    public async Task Its_rows_give_nothing_back_and_keep_the_priority_that_held_at_the_upgrade()
    {
        var database = await TestPostgres.NewDatabase(empty: true);
        await using (var source = Npgsql.NpgsqlDataSource.Create(database))
        {
            var options = new DbContextOptionsBuilder<MatchingDb>();
            MatchingDb.Configure(options, source);
            await using var db = new MatchingDb(options.Options);
            await db.Database.MigrateAsync("20261220000100_Guarantees", TestContext.Current.CancellationToken);
        }

        await TestPostgres.Query<object>(
            database,
            $$"""
            INSERT INTO regions (id, time_zone, run_at, k, radius_km, timing, period_days, donation_interval_days,
                policy)
            VALUES ('default', 'UTC', '06:00', 14, 15, 'fixed', 28, 56, '{"name": "rand"}');
            INSERT INTO recipients (id, region_id, latitude, longitude, kind, blood_types, priority, retired)
            VALUES ('bank', 'default', {{Town.LatitudeAt(0)}}, {{Town.Longitude}}, 'static', '{}', 2, false)
            """
        );
        await using var service = await TestService.On(database, new Launch { Sandbox = true });
        await service.Api.AddCrowd("d", 2);
        var chosen = (await service.Play(0)).Notifications;

        // What the first release would have stored of that run.
        await service.Execute(
            """
            UPDATE ledger SET priority = NULL, chosen_weight = 0;
            UPDATE notifications SET rand_attempt = NULL, rand_weight = NULL, max_weight = NULL
            """
        );
        await service.Api.Ack(chosen[..1], "failed");
        await service.Api.AddRecipient("bank", priority: 4);

        var bank = (await service.Api.RecipientFairness())["bank"];
        Assert.Equal(chosen.Sum(one => one.Number("weight")), bank.Number("weight"), 1e-9);
        Assert.Equal(0.5, bank.Number("normalized"), 1e-9);
    }
}
