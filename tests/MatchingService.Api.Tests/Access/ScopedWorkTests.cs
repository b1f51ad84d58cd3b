using System.Net;
using MatchingService.Api.Host;
using MatchingService.Api.Tests.Features.Experiments;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.EntityFrameworkCore;

namespace MatchingService.Api.Tests.Access;

/// <summary>What a key with regions can do, and what it sees of records that have moved.</summary>
public sealed class ScopedWorkTests(SharedSandbox sandbox) : IClassFixture<SharedSandbox>
{
    private TestService Service => sandbox.Service;

    [Fact]
    public async Task Each_key_gets_its_own_regions_and_the_answers_that_an_admin_gets()
    {
        var (west, east) = (await FilledRegion.Add(Service, "west"), await FilledRegion.Add(Service, "east"));
        using var one = await Service.ClientFor("admin", "west");
        using var both = await Service.ClientFor("viewer", "west", "east");

        Assert.Equal(["west"], (await one.List("/regions")).Select(region => region.Text("id")));
        Assert.Equal(
            ["east", "west"],
            (await both.List("/metrics/regions?limit=1")).Select(line => line.Text("region"))
        );
        foreach (
            var probe in ScopeProbes.All.Where(probe =>
                probe.NamesRegion && probe.Request.StartsWith("GET", StringComparison.Ordinal)
            )
        )
        {
            var request = west.Fill(probe.Request, west);
            Assert.Equal((request, (await sandbox.Api.Call(request)).Text), (request, (await one.Call(request)).Text));
        }

        // Batches are numbered across regions, so this one comes after the other region's.
        await one.AddDonor("west-late", region: "west");
        await one.Put("/appeals/west-second", new { recipientId = "west-bank", actions = 1 }).Ok();
        var listed = (await sandbox.Api.List("/notifications")).ConvertAll(notification =>
            notification.Text("donorId")
        );
        Assert.True(listed.IndexOf("west-late") > listed.IndexOf($"{east.Name}-asked"));
    }

    [Fact]
    public async Task A_pipeline_runs_and_sends_its_own_regions_day_and_starts_no_other()
    {
        await sandbox.Api.Put("/regions/state", "{}").Ok();
        using var key = await Service.ClientFor("pipeline", "state");
        await key.AddRecipient("state-bank", region: "state");
        await key.AddDonors(3, "state-", region: "state");

        var day = await key.MatchToday("limit=2");
        var claimed = (await key.Post("/notifications/claim").Ok()).Items();
        var acked = await key.Post(
                "/notifications/ack",
                claimed.Select(one => new { id = one.Text("id"), status = "sent" })
            )
            .Ok();

        Assert.Equal(("state", 3, 3), (day.Run.Text("region"), day.Notifications.Count, acked.Count("updated")));
        Assert.Empty(await sandbox.Api.List("/match/runs?region=default"));
    }

    [Fact]
    public async Task The_default_region_is_out_of_reach_like_any_other_and_the_refusal_says_to_name_one()
    {
        await sandbox.Api.Put("/regions/a%2Fb", "{}").Ok();
        using var key = await Service.ClientFor("admin", "a/b");

        await key.Get("/regions/a%2Fb").Ok();
        foreach (var report in new[] { "fairness", "need", "reach", "appeals" })
        {
            await key.Get($"/metrics/{report}").Refused(HttpStatusCode.Forbidden, "limited to 'a/b'", "name one");
        }

        await key.Put("/experiments/nowhere", Trials.Design(1, 2)).Refused(HttpStatusCode.Forbidden, "'default'");
        foreach (var path in new[] { "donors", "recipients" })
        {
            const string File = "id,latitude,longitude\nnowhere,18,73";
            await key.Put($"/{path}/nowhere", new { latitude = 0, longitude = 0 })
                .Refused(HttpStatusCode.Forbidden, "'default'");
            await key.Call($"POST /{path}/import", File).Refused(HttpStatusCode.UnprocessableEntity, "needs a region");
            await key.Call($"POST /{path}/import?region=made&createRegions=true", File)
                .Refused(HttpStatusCode.Forbidden, "cannot create regions");
        }

        await key.Call("POST /stock/import", "bloodType,days\nO-,1")
            .Refused(HttpStatusCode.UnprocessableEntity, "cannot reach the region 'default'");
    }

    [Fact]
    public async Task A_region_keeps_its_history_of_what_has_moved_away_and_sees_nothing_of_its_present()
    {
        var left = await FilledRegion.Add(Service, "left");
        await sandbox.Api.Put("/regions/joined", "{}").Ok();
        await sandbox.Api.AddDonor("left-donor", region: "joined");
        await sandbox
            .Api.Put(
                "/recipients/left-bank",
                new
                {
                    latitude = 0,
                    longitude = 0,
                    name = "Renamed",
                    region = "joined",
                }
            )
            .Ok();
        using var old = await Service.ClientFor("admin", "left");
        using var current = await Service.ClientFor("admin", "joined");
        using var both = await Service.ClientFor("pipeline", "left", "joined");

        var whole = (await sandbox.Api.Get("/metrics/fairness?region=left")).Text;
        Assert.Contains("Renamed", whole);
        Assert.Equal(whole.Replace("\"Renamed\"", "null"), (await old.Get("/metrics/fairness?region=left")).Text);

        // A notification keeps the name that its donor was told.
        var told = (await old.Get("/notifications?region=left").Ok()).ToJsonString();
        Assert.DoesNotContain("Renamed", told);
        Assert.Equal((await sandbox.Api.Get("/notifications?region=left").Ok()).ToJsonString(), told);

        await old.Put("/appeals/left-appeal", new { recipientId = "left-bank", actions = 5 })
            .Refused(HttpStatusCode.Conflict, "has moved");
        await current.Get("/donors/left-donor/export").Refused(HttpStatusCode.Forbidden, "history lies elsewhere");
        Assert.Single((await both.Get("/donors/left-donor/export").Ok()).Items("notifications"));

        // The action belongs to the region that notified.
        Assert.Empty(await current.List("/feedback?donorId=left-donor"));
        Assert.Equal(
            0,
            (await current.Delete($"/feedback?action=call&donorId=left-donor&date={Town.Date(0)}").Ok()).Count(
                "removed"
            )
        );
        Assert.Equal(
            1,
            (await old.Delete($"/feedback?action=call&notificationId={left.NotificationId}").Ok()).Count("removed")
        );
    }

    [Fact]
    public async Task An_import_does_not_take_a_donor_whom_another_region_adds_while_it_runs()
    {
        await sandbox.Api.Put("/regions/racing", "{}").Ok();
        using var key = await Service.ClientFor("pipeline", "racing");
        await using var db = Service.NewContext();
        await using var holding = await db.Database.BeginTransactionAsync();
        await db.LockAsync(AdvisoryLock.BulkDonorWrites);

        var import = key.Call("POST /donors/import?region=racing", "id,latitude,longitude\nraced,18,73");
        await Wait.Until(
            async () =>
                (
                    await Service.Query<bool>(
                        "SELECT EXISTS (SELECT FROM pg_locks JOIN pg_database d ON d.oid = database "
                            + "WHERE NOT granted AND datname = current_database())"
                    )
                )[0],
            60,
            "the import has checked its rows"
        );
        await sandbox.Api.AddDonor("raced");
        await holding.CommitAsync();

        await import.Refused(HttpStatusCode.UnprocessableEntity, "Another region took an id");
        Assert.Equal("default", (await sandbox.Api.Get("/donors/raced").Ok()).Text("region"));
    }

    [Fact]
    public async Task A_bar_that_is_held_for_a_donor_to_come_stays_with_the_region_that_sent_it()
    {
        await sandbox.Api.Put("/regions/early", "{}").Ok();
        using var key = await Service.ClientFor("pipeline", "early");

        await key.Call("POST /donors/import?onError=skip", "id,optedOut\nto-come,yes").Ok();
        await key.AddDonor("to-come", region: "early");

        Assert.False((bool)(await key.Get("/donors/to-come").Ok())["optedIn"]);
    }

    [Fact]
    public async Task A_worker_keeps_its_metrics_from_a_key_with_regions()
    {
        var key = (await sandbox.Api.Post("/keys", new { role = "viewer", regions = new[] { "default" } }).Ok()).Text(
            "key"
        );
        await using var worker = await TestService.On(
            Service.ConnectionString,
            new() { Sandbox = true, Role = ProcessRole.Worker }
        );
        using var client = new ApiClient(worker.Url, key);

        await client.Get("/metrics").Refused(HttpStatusCode.Forbidden, "whole service");
    }

    [Fact]
    public async Task A_context_that_was_used_already_cannot_be_limited()
    {
        await using var db = Service.NewContext();
        await db.Regions.CountAsync();

        Assert.Throws<InvalidOperationException>(() => db.ActFor(new Caller(CallerKind.Key, "id", ["default"])));
    }
}
