using System.Text;
using System.Text.Json.Nodes;
using MatchingService.Api.Tests.Harness;

namespace MatchingService.Api.Tests.Engine.Runs;

public class CappedRunTests
{
    [Fact]
    public async Task A_drive_is_paced_to_full_over_its_runs_and_is_owed_its_slots_once()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        var policy = new
        {
            name = "priced",
            gamma = 1,
            fairness = "floor",
        };
        await api.Put(
                "/regions/default",
                new
                {
                    k = 7,
                    periodDays = 10,
                    noticeDays = 3,
                    visitDays = 7,
                    policy,
                }
            )
            .Ok();
        await api.AddBanksAndDonors(donors: 1400, k: 7);
        await api.AddRecipient("drive", km: -5, kind: "event");
        await api.Put(
                "/recipients/drive/availability",
                new[]
                {
                    new
                    {
                        date = Town.Date(10),
                        available = true,
                        slots = 3,
                    },
                }
            )
            .Ok();

        var sent = new List<JsonNode>();
        for (var day = 0; day < 10; day++)
        {
            sent.AddRange((await service.Play(day)).Notifications);
        }

        var toDrive = sent.FindAll(notification => notification.Text("recipientId") == "drive");
        var weights = toDrive.ConvertAll(notification => (double)notification["weight"]);
        Assert.InRange(weights.Sum(), 0.95 * 3, 3 + weights.Max());
        Assert.All(toDrive, notification => Assert.Equal(Town.Date(10), notification.Text("visitDate")));
        Assert.Equal(3, (double)(await api.RecipientFairness())["drive"]["normalization"], 1e-6);
    }

    [Fact]
    public async Task Under_flexible_timing_those_whom_the_limit_leaves_out_come_on_the_next_days()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    timing = "flexible",
                    dailyLimit = 4,
                    policy = new { name = "rand" },
                }
            )
            .Ok();
        await api.AddRecipient("bank");
        await api.AddDonors(10);

        Day[] days = [await service.Play(0), await service.Play(1), await service.Play(2)];

        Assert.Equal([4, 4, 2], days.Select(day => day.Notifications.Count));
        Assert.Equal([6, 2, 0], days.Select(day => day.Run["skipped"].Count("dailyLimit")));
        Assert.Equal(
            10,
            days.SelectMany(day => day.Notifications).DistinctBy(notification => notification.Text("donorId")).Count()
        );
        Assert.Equal(1, (double)(await api.Get("/metrics/fairness").Ok())["weightVsRand"], 0.15);
    }

    [Fact]
    public async Task Scarce_slots_go_to_the_group_that_is_short_and_the_plan_prices_them()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/default", new { dailyLimit = 500, policy = new { name = "priced", gamma = 0 } }).Ok();
        await api.Put("/regions/default/stock", new[] { new { bloodType = "O-", days = 2 } }).Ok();
        await api.Put(
                "/recipients/bank",
                new
                {
                    latitude = Town.LatitudeAt(0),
                    longitude = Town.Longitude,
                    slots = 1,
                }
            )
            .Ok();
        string Row(string id, string group) => $"{id},{Town.LatitudeAt(1)},{Town.Longitude},{group},{Town.Date(0)}\n";
        var rows = Enumerable.Range(0, 100).Select(donor => Row($"o{donor}", "O-") + Row($"a{donor}", "A+"));
        await api.Post(
                "/donors/import",
                Encoding.UTF8.GetBytes($"id,latitude,longitude,bloodType,firstDay\n{string.Concat(rows)}")
            )
            .Ok();

        var day = await service.Play(0);

        Assert.NotEmpty(day.Notifications);
        Assert.All(day.Notifications, notification => Assert.StartsWith("o", notification.Text("donorId")));
        Assert.Equal(200 - day.Notifications.Count, day.Run["skipped"].Count("full"));
        Assert.Equal(0, (double)day.Run["plan"]["limitPrice"]);

        // One more slot would take O- donors, who are worth 6 days over 2.
        var prices = await service.Query<double>("SELECT (slot_prices -> 0 ->> 'price')::float8 FROM plans");
        Assert.Equal(3, Assert.Single(prices), 0.02);
    }
}
