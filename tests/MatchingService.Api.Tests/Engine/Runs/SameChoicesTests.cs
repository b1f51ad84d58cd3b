using System.Text.Json;
using MatchingService.Api.Commands.Shared;
using MatchingService.Api.Tests.Engine.Runs.Need;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Hidden;
using MatchingService.Simulation.Loop;
using MatchingService.Simulation.Scenarios;
using MatchingService.Simulation.Synthetic;
using MatchingService.Simulation.Trials;

namespace MatchingService.Api.Tests.Engine.Runs;

/// <summary>What the simulator shows is what the service does.</summary>
public class SameChoicesTests
{
    private const int Days = 4;

    // Donors act often and soon, and mind distance far more than the starter model thinks. So max explores from the
    // second day, and corrects for distance.
    private static readonly World Hidden = World.Generate(
        new()
        {
            City = City.Find("san-francisco"),
            Donors = 600,
            Sites = 6,
            K = 3,
            BookingRate = 12,
            OpenEveryDay = true,
            CancelRate = 0,
            NoShowRate = 0,
            DeferralRate = 0,
            DecayKm = 3,
            DelayDays = 0.5,
        }
    );

    [Theory]
    [InlineData("randmax", null)]
    [InlineData("priced", null)]
    [InlineData("max", null)]
    [InlineData("max", 1_000)]
    public async Task A_closed_loop_notifies_as_the_service_does_also_under_a_limit_that_is_not_reached(
        string name,
        int? dailyLimit
    )
    {
        var simulated = new List<string>();
        var spec = new PolicySpec(Enum.Parse<PolicyName>(name, ignoreCase: true));
        ClosedLoop.Play(Hidden, spec, Days, trainEveryDays: 7, history =>
            simulated = [
                .. history.Notifications.Select(one =>
                    $"{one.Day} {Hidden.Donors[one.Donor].Id} {Hidden.Sites[one.Site].Id}"
                ),
            ]
        );

        await using var service = await TestService.Sandbox();
        var served = await Serve(service.Api, name, dailyLimit);

        Assert.Equal(Days * 150, served.Count, tolerance: 100.0);
        Assert.Equal(simulated.Order(), served.Order());
    }

    // Each donor weighs differently, so max draws nothing, and the two need not share their random numbers.
    [Fact]
    public async Task A_trial_notifies_as_the_service_does_under_slots_and_a_limit()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    k = 1,
                    dailyLimit = 45,
                    policy = new { name = "max" },
                }
            )
            .Ok();
        await NeedTown.PutSite(api, "near", km: 0, slots: 1);
        await NeedTown.PutSite(api, "far", km: 14, slots: null);
        var rows = Enumerable
            .Range(0, 60)
            .Select(at => new
            {
                id = $"d{at}",
                latitude = Town.LatitudeAt(at / 10.0),
                longitude = Town.Longitude,
                age = 18 + at,
                activeDays30d = at % 31,
            });
        await api.Post("/donors/import", rows).Ok();
        var edges = new List<Dictionary<string, double>>();
        foreach (var row in rows)
        {
            var candidates = (await api.Get($"/donors/{row.id}/candidates").Ok()).Items();
            edges.Add(candidates.ToDictionary(edge => edge.Text("recipientId"), edge => edge.Number("weight")));
        }

        object[] recipients = [new { id = "near", slots = 1 }, new { id = "far" }];
        var donors = rows.Zip(edges, (row, weights) => new { row.id, edges = weights });
        var scenario = ScenarioFile.Parse(
            JsonSerializer.Serialize(
                new
                {
                    days = 1,
                    k = 1,
                    dailyLimit = 45,
                    recipients,
                    donors,
                }
            ),
            "town"
        );
        var simulated = new List<string>();
        new Trial(scenario, scenario.Availability, seed: 1)
        {
            Notified = (donor, _, recipient) => simulated.Add($"d{donor} {scenario.RecipientIds[recipient]}"),
        }.PlayToEnd(new Max());

        var served = (await service.Play(0)).Notifications;

        Assert.Equal(45, served.Count);
        Assert.InRange(served.Count(one => one.Text("recipientId") == "near"), 10, 40);
        Assert.Equal(
            simulated.Order(),
            served.Select(one => $"{one.Text("donorId")} {one.Text("recipientId")}").Order()
        );
    }

    private static async Task<List<string>> Serve(ApiClient api, string name, int? dailyLimit)
    {
        var blood = new BloodService(Hidden);
        var feed = new WorldFeed(blood, "default");
        async Task Send(IEnumerable<Call> calls)
        {
            // The loop gives every donor the same value.
            foreach (var call in calls.Where(call => !call.Path.StartsWith("/stock", StringComparison.Ordinal)))
            {
                await api.Send(call.Method, call.Path, call.Body).Ok();
            }
        }

        await api.SetDay(LoopHistory.DateOf(0));
        await api.Put("/regions/default", new { dailyLimit, policy = new { name } }).Ok();
        await api.Put("/models/learning", new { enabled = true }).Ok();
        await Send([feed.Settings, .. feed.Register(), .. feed.History(PastReport.Days).Take(1)]);

        var sent = new List<string>();
        for (var day = 0; day < Days; day++)
        {
            await api.SetDay(LoopHistory.DateOf(day));

            // The loop's plan expects a booked donor to give, and so not to be back in this period.
            var booked = Hidden.Donors.Where((_, donor) => !blood.MayBeInvited(donor, day + 365));
            await Send(
                Call.Import("donors", booked.Select(donor => new { donor.Id, pausedUntil = LoopHistory.DateOf(60) }))
            );
            var today = (await api.MatchToday()).Notifications;
            await api.Post("/notifications/ack", today.Select(one => new { id = one.Text("id"), status = "sent" }))
                .Ok();
            foreach (var one in today)
            {
                feed.Deliver(one.Text("donorId"), one.Text("recipientId"), LoopHistory.DateOf(day));
                sent.Add($"{day} {one.Text("donorId")} {one.Text("recipientId")}");
            }

            await Send(feed.Visits(blood.EndDay()));
        }

        return sent;
    }
}
