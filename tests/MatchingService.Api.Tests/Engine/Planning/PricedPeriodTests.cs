using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Tests.Harness;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Planning;

public class PricedPeriodTests
{
    private const int K = 4,
        Days = 12;
    private const double Gamma = 0.9,
        Least = Gamma - 0.01;

    [Theory]
    [InlineData("fixed")]
    [InlineData("flexible")]
    public async Task A_period_played_over_http_ends_fair_and_the_metrics_agree_with_the_notifications(string timing)
    {
        await using var service = await TestService.Sandbox();

        var days = await PlayPeriod(service, "priced", timing);

        var report = await service.Api.Get("/metrics/fairness").Ok();
        var recipients = report.Items("recipients");
        var received = days.SelectMany(day => day.Notifications)
            .ToLookup(notification => notification.Text("recipientId"), notification => notification.Number("weight"));
        var normalized = recipients.ConvertAll(recipient =>
            received[recipient.Text("id")].Sum() / recipient.Number("normalization")
        );
        Assert.Equal(5, recipients.Count);
        Assert.Equal(normalized.Min() / normalized.Max(), report.Number("proportionality"), 1e-4);

        // Fairness costs weight here, so a period that ends far above γ has given some away.
        Assert.InRange(report.Number("proportionality"), Least, Gamma + 0.03);
        Assert.InRange(report.Number("weightVsRand"), 1.02, 2);
        Assert.Equal(1, report.Number("weight") / days[0].Run["plan"].Number("objective"), 0.15);
        Assert.All(days.Take(Days / 2), day => Assert.Equal("optimal", day.Run["plan"].Text("status")));
    }

    [Fact]
    public async Task The_same_period_ends_unfair_under_a_plan_that_never_corrects_for_luck()
    {
        await using var service = await TestService.Sandbox();

        await PlayPeriod(service, "adaptmatch", "fixed");

        Assert.InRange((await service.Api.Get("/metrics/fairness").Ok()).Number("proportionality"), 0, Least - 0.03);
    }

    // Three banks, and two drives whose forecasts are often wrong in the first half of the period.
    private static async Task<List<Day>> PlayPeriod(TestService service, string name, string timing)
    {
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    k = K,
                    periodDays = Days,
                    timing,
                    policy = new { name, gamma = Gamma },
                }
            )
            .Ok();
        await api.AddBanksAndDonors(donors: 600, K);
        Drive[] drives =
        [
            new("school", Km: 3, Likely: "110011001100", Open: "111111001100"),
            new("market", Km: 10, Likely: "111100110011", Open: "100000110011"),
        ];
        foreach (var drive in drives)
        {
            await api.AddRecipient(drive.Id, drive.Km, kind: "event");
            var forecast = drive.Likely.Select(
                (likely, day) => new { date = Town.Date(day), probability = likely == '1' ? 0.9 : 0.1 }
            );
            await api.Put($"/recipients/{drive.Id}/availability", forecast).Ok();
        }

        var days = new List<Day>();
        for (var day = 0; day < Days; day++)
        {
            foreach (var drive in drives)
            {
                var outcome = new { date = Town.Date(day), available = drive.Open[day] == '1' };
                await api.Put($"/recipients/{drive.Id}/availability", new[] { outcome }).Ok();
            }

            days.Add(await service.Play(day));
        }

        return days;
    }

    /// <param name="Likely">For each day, 1 where the forecast is 0.9 and 0 where it is 0.1.</param>
    /// <param name="Open">For each day, 1 where the drive takes place.</param>
    private sealed record Drive(string Id, double Km, string Likely, string Open);
}
