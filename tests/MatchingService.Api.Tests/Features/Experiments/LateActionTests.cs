using System.Text.Json.Nodes;
using static MatchingService.Api.Tests.Features.Experiments.Trials;

namespace MatchingService.Api.Tests.Features.Experiments;

public class LateActionTests(ITestOutputHelper output)
{
    private const int K = 7,
        DaysLate = 3,
        DriveDay = 4;
    private const double TrueRate = 0.4;

    [Fact]
    public async Task An_arm_that_waits_is_not_called_worse_because_its_actions_are_still_to_come()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    k = K,
                    periodDays = K,
                    timing = "flexible",
                }
            )
            .Ok();
        await api.AddRecipient("north", km: 13);
        await api.AddRecipient("south", km: -13);
        await api.AddRecipient("drive", kind: "event");
        await api.Put("/recipients/drive/availability", new[] { new { date = Town.Date(DriveDay), probability = 1 } })
            .Ok();
        await api.ImportDonors(Enumerable.Range(0, 1_000), number => number % 10 / 10.0, cycle: 1);
        var design = Design(to: K - 1, salt: "late", arms: [("rand", 0.5), ("priced", 0.5)]);
        await api.Put("/experiments/e", design.With(body => body["arms"][1]["policy"]["gamma"] = 0.3)).Ok();

        var random = new Random(1);
        var sent = new List<Sent>();
        var worstNaiveLift = 0.0;
        for (var today = 0; today < K + 8; today++)
        {
            if (today < K)
            {
                var notifications = (await service.Play(today)).Notifications;
                sent.AddRange(notifications.Select(one => new Sent(one, today, Acts: random.NextDouble() < TrueRate)));
            }
            else
            {
                await api.SetDay(TestService.Start.AddDays(today));
            }

            if (sent.FindAll(one => one.Acts && one.Day + DaysLate == today) is { Count: > 0 } arriving)
            {
                await api.Act(arriving.Select(one => one.Notification));
            }

            var report = await api.Get("/experiments/e/report").Ok();
            var comparison = report["comparisons"][0];
            var mature = sent.FindAll(one => one.Day + 8 <= today);
            Assert.Equal("undecided", comparison.Text("outcome"));
            Assert.Equal(LiftOf(mature, today), (double?)comparison["lift"]);
            Assert.Equal(mature.Count, report.Items("arms").Sum(arm => arm["mature"].Count("notifications")));
            Assert.Equal(
                sent.Count - mature.Count,
                report.Items("arms").Sum(arm => arm["pending"].Count("notifications"))
            );
            worstNaiveLift = Math.Min(worstNaiveLift, LiftOf(sent, today) ?? 0);
            output.WriteLine(
                $"Day {today}: {LiftOf(sent, today):P0} on all {sent.Count} notifications. {comparison.Text("verdict")}"
            );
        }

        // The case is a real one only if counting every notification would have misled.
        Assert.InRange(worstNaiveLift, -1, -0.4);
        Assert.Equal(0, (await api.Get("/experiments/e/report").Ok()).Count("immatureDays"));
    }

    private static double? LiftOf(List<Sent> sent, int today)
    {
        double Rate(string arm)
        {
            var own = sent.FindAll(one => one.Notification.Text("arm") == arm);
            return (double)own.Count(one => one.Acts && one.Day + DaysLate <= today) / own.Count;
        }

        var lift = (Rate("priced") / Rate("rand")) - 1;
        return double.IsFinite(lift) ? lift : null;
    }

    private sealed record Sent(JsonNode Notification, int Day, bool Acts);
}
