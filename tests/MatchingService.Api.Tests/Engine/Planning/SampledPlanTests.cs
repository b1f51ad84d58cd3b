using System.Text;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Tests.Harness;

namespace MatchingService.Api.Tests.Engine.Planning;

public class SampledPlanTests
{
    // A flexible plan has half the sample, and so wider margins. The aim is cut off at 1, which both must stay below.
    [Theory]
    [InlineData("fixed", 0.91, 0.95)]
    [InlineData("flexible", 0.95, 0.99)]
    public async Task A_plan_on_a_sample_says_so_covers_a_small_recipient_and_serves_every_donor(
        string timing,
        double leastAim,
        double greatestAim
    )
    {
        await using var service = await TestService.Sandbox(("Matching:PlanSampleDonors", "600"));
        await service
            .Api.Put(
                "/regions/default",
                new
                {
                    k = 2,
                    periodDays = 6,
                    timing,
                    policy = new { name = "priced", gamma = 0.9 },
                }
            )
            .Ok();
        foreach (var (id, km) in new[] { ("centre", 0), ("edge", 12), ("village", 100), ("hamlet", 112) })
        {
            await service.Api.AddRecipient(id, km);
        }

        // At the city's rate of one in ten, the sample would hold some three of the 30 villagers.
        var donors = Enumerable
            .Range(0, 6_030)
            .Select(at => $"d{at},{Town.LatitudeAt((at < 30 ? 100 : 0) + (at % 500 / 100.0))},{Town.Longitude}");
        await service
            .Api.Post("/donors/import", Encoding.UTF8.GetBytes("id,latitude,longitude\n" + string.Join('\n', donors)))
            .Ok();

        var days = new List<Day>();
        while (days.Count < 6)
        {
            days.Add(await service.Play(days.Count));
        }

        var plan = days[0].Run["plan"];
        Assert.True((bool)plan["sampled"]);
        Assert.InRange(plan.Count("donors"), 300, 1_000);
        Assert.InRange(plan.Number("gamma"), leastAim, greatestAim);
        Assert.Contains("hamlet", plan.Items("binding").Select(id => (string)id));
        Assert.Equal(3 * 6_030, days.Sum(day => day.Notifications.Count));
        var fairness = await service.Api.Get("/metrics/fairness").Ok();
        Assert.InRange(fairness.Number("proportionality"), 0.89, 1);

        // A plan gives each of a donor's three turns the weights of the first.
        var firstTurns = days.Take(2).SelectMany(day => day.Notifications).Sum(one => one.Number("weight"));
        Assert.Equal(1, plan.Number("objective") / (3 * firstTurns), 0.15);
    }

    // A bank has some 75 donors a day and the sample holds 25, so a day's error is near 4% of a share of six days.
    [Fact]
    public async Task The_worst_of_many_recipients_ends_within_gamma_despite_the_samples_error()
    {
        await using var service = await TestService.Sandbox(("Matching:PlanSampleDonors", "500"));
        await service.Api.SetRegion(k: 1, periodDays: 6, gamma: 0.8);
        var random = new Random(1);
        await service.Api.ImportAt("recipients", Enumerable.Range(0, 20).Select(bank => 0.7 * bank));
        await service.Api.ImportAt(
            "donors",
            Enumerable.Range(0, 1_500).Select(_ => 12 * Math.Pow(random.NextDouble(), 3))
        );

        for (var day = 0; day < 6; day++)
        {
            Assert.True((bool)(await service.Play(day)).Run["plan"]["sampled"]);
        }

        Assert.InRange((await service.Api.Get("/metrics/fairness").Ok()).Number("proportionality"), 0.79, 0.95);
    }

    [Fact]
    public async Task The_sample_grows_on_a_day_when_every_donor_has_their_last_turn()
    {
        await using var service = await TestService.Sandbox(("Matching:PlanSampleDonors", "1000"));
        await service.Api.SetRegion(k: 4, periodDays: 5, gamma: 0.8, timing: "flexible");
        await service.Api.ImportAt("recipients", [0, 12]);
        await service.Api.ImportAt("donors", Enumerable.Range(0, 2_500).Select(at => at / 1_000.0));

        var days = await service.PlayDays(0, 5);

        // Half of the setting under flexible timing, and then that for each of the four days' donors who come at once.
        Assert.InRange(days[0].Run["plan"].Count("donors"), 400, 600);
        Assert.InRange(days[4].Run["plan"].Count("donors"), 1_700, 2_300);
    }
}
