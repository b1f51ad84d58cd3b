using MatchingService.Engine.Imports;
using Npgsql;

namespace MatchingService.Api.Tests.Engine.Runs;

public class KDayLimitTests
{
    [Theory]
    [InlineData("fixed")]
    [InlineData("flexible")]
    public async Task Every_donor_is_notified_exactly_every_K_days(string timing)
    {
        await using var service = await TestService.Sandbox();
        await service
            .Api.Put(
                "/regions/default",
                new
                {
                    k = 3,
                    timing,
                    policy = new { name = "randmax", gamma = 0.5 },
                }
            )
            .Ok();
        await service.Api.AddRecipient("bank");
        await service.Api.AddDonors(24, firstDay: null);

        var notified = new List<(string Donor, int Day)>();
        for (var day = 0; day < 9; day++)
        {
            notified.AddRange((await service.Play(day)).DonorIds.Select(donor => (donor, day)));
        }

        var byDonor = notified.ToLookup(entry => entry.Donor, entry => entry.Day);
        Assert.Equal(24, byDonor.Count);
        Assert.All(byDonor, days => Assert.Equal([days.First(), days.First() + 3, days.First() + 6], days));
        Assert.Equal(timing == "fixed" ? 3 : 1, byDonor.Select(days => days.First()).Distinct().Count());
    }

    [Fact]
    public async Task K_holds_through_every_change_between_runs()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        const string Max = """ "timing": "flexible", "policy": {"name": "max"} """;
        var changes = new Dictionary<string, string>
        {
            ["policy"] = """{"k": 4, "timing": "flexible", "policy": {"name": "rand"}}""",
            ["raised-k"] = $$"""{"k": 5, {{Max}}}""",
            ["lowered-k"] = $$"""{"k": 3, {{Max}}}""",
            ["zone"] = $$"""{"k": 4, "timeZone": "Pacific/Kiritimati", {{Max}}}""",
            ["timing"] = """{"k": 4, "timing": "fixed"}""",
        };
        foreach (var region in changes.Keys.Concat(["origin", "destination", "arm"]))
        {
            await api.Put($"/regions/{region}", $$"""{"k": 4, {{Max}}}""").Ok();
            await api.AddRecipient(region, region: region);
            await api.AddDonor(region, region: region);
        }

        var first = await service.Play(0);
        foreach (var (region, settings) in changes)
        {
            await api.Put($"/regions/{region}", settings).Ok();
        }

        await api.Post(
                "/notifications/ack",
                first.Notifications.Select(one => new { id = one.Text("id"), status = "sent" })
            )
            .Ok();
        await api.AddDonor("origin", region: "destination");
        await api.AddDonor("timing", firstDay: 3, region: "timing");
        var arms = new[]
        {
            new
            {
                name = "a",
                share = 0.5,
                policy = new { name = "rand" },
            },
            new
            {
                name = "b",
                share = 0.5,
                policy = new { name = "max" },
            },
        };
        await api.Put(
                "/experiments/split",
                new
                {
                    region = "arm",
                    from = Town.Date(1),
                    to = Town.Date(20),
                    arms,
                }
            )
            .Ok();
        for (var day = 0; day <= 7; day++)
        {
            await service.Play(day);
        }

        Assert.Equal(8, first.Notifications.Count);
        var second = (await api.List("/notifications"))
            .GroupBy(one => one.Text("donorId"))
            .ToDictionary(all => all.Key, all => all.ElementAt(1).Text("date"));
        Assert.Equal(
            [
                ("arm", 4),
                ("destination", 4),
                ("lowered-k", 3),
                ("origin", 4),
                ("policy", 4),
                ("raised-k", 5),
                ("timing", 7),
                ("zone", 4),
            ],
            second
                .OrderBy(entry => entry.Key)
                .Select(entry =>
                    (entry.Key, DateOnly.ParseExact(entry.Value, "O").DayNumber - TestService.Start.DayNumber)
                )
        );
    }

    [Fact]
    public async Task The_database_itself_refuses_day_K_minus_one_and_takes_day_K()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.AddRecipient("bank");
        await service.Api.AddDonor("d");
        await service.Api.MatchToday();
        Task Insert(int days, int copies = 1) =>
            service.Execute(
                $"""
                SELECT notification_partition(date + {days}) FROM notifications;
                INSERT INTO notifications (id, run_id, date, region_id, donor_id, recipient_id, arm, weight, distance_km, candidates, status, meaningful_action, features)
                SELECT (left(first_id_of(date + {days})::text, 35) || copy)::uuid, run_id, date + {days}, region_id, donor_id, recipient_id, arm, weight, 1, 1, status, false, features
                FROM notifications, generate_series(1, {copies}) AS copy
                """
            );

        Assert.Equal("MS001", (await Assert.ThrowsAsync<PostgresException>(() => Insert(13))).SqlState);
        Assert.Equal("MS001", (await Assert.ThrowsAsync<PostgresException>(() => Insert(14, copies: 2))).SqlState);
        await Insert(14);
        Assert.Equal(Town.Date(14), (await service.Api.Get("/donors/d").Ok()).Text("lastNotifiedOn"));
    }

    [Fact]
    public async Task A_donor_who_moves_while_two_regions_run_is_notified_once()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.Put("/regions/other", new { }).Ok();
        await service.Api.AddRecipient("here");
        await service.Api.AddRecipient("there", region: "other");
        await service.Api.AddDonor("mover");
        await service.Api.AddDonor("stayer");

        await using (var gate = await CommitGate.Close(service))
        {
            await service.Api.Post("/match/today?region=default&wait=0").Ok();
            await gate.Holds(runs: 1);
            await service.Api.AddDonor("mover", region: "other");
            await service.Api.Post("/match/today?region=other&wait=0").Ok();
            await gate.Holds(runs: 2);
        }

        // Where the old region commits first, its notification is cancelled and still counts against K.
        var sendable = (await service.Api.MatchToday()).Notifications;
        var cancelled = await service.Api.List("/notifications?status=cancelled");
        Assert.Equal(["mover", "stayer"], sendable.Concat(cancelled).Select(one => one.Text("donorId")).Order());
        Assert.DoesNotContain(sendable, one => one.Text("donorId") == "mover" && one.Text("recipientId") == "here");
    }
}
