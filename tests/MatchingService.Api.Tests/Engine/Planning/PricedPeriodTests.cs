using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Tests.Harness;
using MatchingService.Core.Fairness;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Planning;

public class PricedPeriodTests
{
    private const int K = 4,
        Days = 16;

    [Theory]
    [InlineData("fixed")]
    [InlineData("flexible")]
    public async Task A_period_played_over_http_ends_fair_and_the_metrics_agree_with_the_notifications(string timing)
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.SetRegion(K, Days, gamma: 0.9, timing: timing);
        await api.AddBanksAndDonors(donors: 160, K);
        var random = new Random(1);
        var drives = new Dictionary<string, double[]>();
        foreach (var (drive, km) in new[] { ("school", 3), ("market", 10) })
        {
            await api.AddRecipient(drive, km, kind: "event");
            drives[drive] = [.. Enumerable.Range(0, Days).Select(day => (day + km) / 3 % 2 == 0 ? 0.9 : 0.1)];
            await api.Put(
                    $"/recipients/{drive}/availability",
                    drives[drive].Select((probability, day) => new { date = Town.Date(day), probability })
                )
                .Ok();
        }

        var days = new List<Day>();
        for (var day = 0; day < Days; day++)
        {
            foreach (var (drive, forecast) in drives)
            {
                await api.Put(
                        $"/recipients/{drive}/availability",
                        new[] { new { date = Town.Date(day), available = random.NextDouble() < forecast[day] } }
                    )
                    .Ok();
            }

            days.Add(await service.Play(day));
        }

        var report = await api.Get("/metrics/fairness").Ok();
        var recipients = report.Items("recipients");
        var received = days.SelectMany(day => day.Notifications)
            .ToLookup(notification => notification.Text("recipientId"), notification => notification.Number("weight"));
        double[] weights = [.. recipients.Select(recipient => received[recipient.Text("id")].Sum())];
        var byHand = FairnessScore
            .Of(weights, [.. recipients.Select(recipient => recipient.Number("normalization"))])
            .Value;
        Assert.Equal(5, recipients.Count);
        Assert.Equal(byHand.Proportionality, report.Number("proportionality"), 1e-4);
        Assert.InRange(report.Number("proportionality"), 0.85, 1);
        Assert.InRange(report.Number("weightVsRand"), 1.02, 2);
        Assert.Equal(1, report.Number("weight") / days[0].Run["plan"].Number("objective"), 0.15);
        Assert.All(days.Take(Days / 2), day => Assert.Equal("optimal", day.Run["plan"].Text("status")));
    }
}
