using System.Text;
using MatchingService.Api.Tests.Harness;
using MatchingService.Engine.Imports;
using MatchingService.Engine.Imports.Restore;
using MatchingService.Storage;
using MatchingService.Tables;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace MatchingService.Api.Tests.Engine.Appeals;

[Collection<HospitalTowns>]
public class AppealGapTests(SharedSandbox sandbox)
{
    private static readonly object Consent = new { urgentAppeals = true };

    [Fact]
    public async Task Only_consent_shortens_K_and_the_next_daily_notification_waits_K_days()
    {
        var town = await HospitalTown.Open(sandbox, new { timing = "flexible" });
        await town.PutDonor("agreed", fields: Consent);
        await town.PutDonor("own-k", fields: new { urgentAppeals = true, k = 30 });
        await town.PutDonor("plain");
        await town.Play(0);

        await town.SetDay(2);
        Assert.Empty(await town.Ask("too-soon"));
        await town.SetDay(3);
        Assert.Equal(["agreed", "own-k"], await town.Ask("a", new { visitDate = Town.Date(9) }));
        Assert.Empty(await town.Ask("same-day"));
        await town.SetDay(6);
        Assert.Equal(2, (await town.Put("a", new { actions = 101 }).Ok()).Count("notified"));

        Assert.Equal(["plain"], town.Names((await town.Play(16)).Notifications));
        Assert.Equal(["agreed"], town.Names((await town.Play(17)).Notifications));
    }

    [Fact]
    public async Task The_database_knows_the_one_exception_and_no_other()
    {
        var town = await HospitalTown.Open(sandbox);
        await town.PutDonor("agreed", fields: Consent);
        await town.PutDonor("plain");
        await town.Play(0);
        await town.Put("a").Ok();
        var appeal = $"'{town.Id("a")}'";
        Task Insert(string donor, int day, string appealId, int copies = 1) =>
            sandbox.Service.Execute(
                $"""
                SELECT notification_partition('{Town.Date(day)}');
                INSERT INTO notifications (id, run_id, date, region_id, donor_id, recipient_id, arm, weight,
                    distance_km, candidates, status, meaningful_action, features, appeal_id)
                SELECT (left(first_id_of('{Town.Date(day)}')::text, 9) || right(gen_random_uuid()::text, 27))::uuid,
                    gen_random_uuid(), '{Town.Date(day)}', '{town.Region}', '{town.Id(donor)}', '{town.Hospital}', '',
                    0.1, 0, 1, 'sent', false, ARRAY[]::real[], {appealId}
                FROM generate_series(1, {copies})
                """
            );
        async Task Refuses(Task insert) =>
            Assert.Equal("MS001", (await Assert.ThrowsAsync<PostgresException>(() => insert)).SqlState);

        await Refuses(Insert("plain", day: 13, appeal));
        await Refuses(Insert("agreed", day: 2, appeal));
        await Refuses(Insert("agreed", day: 3, "NULL"));
        await Refuses(Insert("agreed", day: 3, "'no such appeal'"));
        await Refuses(Insert("agreed", day: 3, appeal, copies: 2));
        await Insert("agreed", day: 3, appeal);
        await Refuses(Insert("agreed", day: 5, appeal));
        await Refuses(Insert("agreed", day: 16, "NULL"));
        await Insert("agreed", day: 17, "NULL");
        await Insert("plain", day: 14, appeal);
    }

    [Fact]
    public async Task Withdrawn_consent_cancels_only_what_is_unsent_and_relied_on_it()
    {
        var town = await HospitalTown.Open(sandbox);
        await town.PutDonor("relied", fields: Consent);
        await town.PutDonor("sent", fields: Consent);
        await town.Play(0);
        await town.PutDonor("was-free", fields: Consent);
        await town.SetDay(5);
        await town.Ask("a");
        await town.Api.Ack(await town.Of("a", $"&donorId={town.Id("sent")}"), "sent");

        foreach (var donor in (string[])["relied", "sent", "was-free"])
        {
            await town.PutDonor(donor, fields: new { urgentAppeals = false });
        }

        var cancelled = await town.Of("a", "&status=cancelled");
        Assert.Equal(["relied"], town.Names(cancelled));
        Assert.Equal("donor", cancelled[0].Text("cancelReason"));
        Assert.Equal(["was-free"], town.Names(await town.Claim()));
    }

    [Fact]
    public async Task A_failed_send_that_arrived_after_all_stops_only_an_appeal_that_is_too_soon_for_it()
    {
        var town = await HospitalTown.Open(sandbox);
        await town.PutDonor("agreed", fields: Consent);
        await town.PutDonor("withdraws", fields: Consent);
        await town.PutDonor("plain");
        var daily = (await town.Play(0)).Notifications;
        await town.Api.Ack(daily, "failed");
        await town.SetDay(3);
        Assert.Equal(["agreed", "plain", "withdraws"], await town.Ask("a"));

        await town.Api.Ack(daily, "sent");
        await town.PutDonor("withdraws", fields: new { urgentAppeals = false });

        Assert.Equal(["agreed"], town.Names(await town.Claim()));
    }

    [Fact]
    public async Task A_senders_log_after_a_restore_stops_only_an_appeal_that_is_too_soon_for_it()
    {
        var town = await HospitalTown.Open(sandbox);
        await town.PutDonor("agreed", fields: Consent);
        await town.PutDonor("too-soon", fields: Consent);
        await town.PutDonor("plain");
        await town.SetDay(3);
        await town.Ask("a");
        var log =
            $"donorId,date\n{town.Id("agreed")},{Town.Date(0)}\n{town.Id("too-soon")},{Town.Date(1)}\n"
            + $"{town.Id("plain")},{Town.Date(0)}\n";

        await using var scope = sandbox.Service.Services.CreateAsyncScope();
        var now = await scope.ServiceProvider.GetRequiredService<ServiceClock>().NowAsync();
        var request = new ImportRequest(
            SentLogImport.Columns,
            staging => new SentLogImport(staging, now),
            new TableOptions(),
            BadRows.Reject,
            DryRun: false
        );
        using var file = new MemoryStream(Encoding.UTF8.GetBytes(log));
        await scope.ServiceProvider.GetRequiredService<Importer>().RunAsync(file, request, default);

        Assert.Equal(["agreed"], town.Names(await town.Claim()));
    }
}
