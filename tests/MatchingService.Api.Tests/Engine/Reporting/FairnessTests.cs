using MatchingService.Api.Commands.Simulate;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Reporting;

public class FairnessTests
{
    [Fact]
    public async Task The_figures_agree_with_those_worked_out_from_the_edges()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/default", new { policy = new { name = "max" } }).Ok();
        await api.AddRecipient("a");
        await api.AddRecipient("b", km: 12, priority: 2);
        await api.AddRecipient("never-open", km: 1, kind: "event");
        await api.AddDonor("both", km: 1);
        await api.AddDonor("only-a", km: -10);
        await api.AddDonor("only-b", km: 20, firstDay: 1);
        async Task<double> Weight(string donor, string recipient) =>
            (await api.Get($"/donors/{donor}/candidates").Ok())
                .Items()
                .Single(edge => edge.Text("recipientId") == recipient)
                .Number("weight");
        var (bothA, bothB, onlyA, onlyB) = (
            await Weight("both", "a"),
            await Weight("both", "b"),
            await Weight("only-a", "a"),
            await Weight("only-b", "b")
        );
        Assert.True(bothA > bothB);

        var first = await service.Play(0);
        await service.Play(1);
        await api.Post("/feedback", new { notificationId = first.Notifications[0].Text("id"), action = "call" }).Ok();
        var report = await api.Get("/metrics/fairness").Ok();

        var (a, b) = ((bothA + onlyA) / ((bothA / 2) + onlyA), onlyB / (2 * ((bothB / 2) + onlyB)));
        Assert.Equal(b / a, report.Number("proportionality"), 1e-9);
        Assert.Equal(b, report.Number("floor"), 1e-9);
        Assert.Equal(bothA + onlyA + onlyB, report.Number("weight"), 1e-9);
        Assert.Equal(
            (bothA + onlyA + onlyB) / (((bothA + bothB) / 2) + onlyA + onlyB),
            report.Number("weightVsRand"),
            1e-9
        );
        Assert.Equal(1, report.Number("weightVsMax"), 1e-9);
        Assert.Equal(
            [0, Math.Round(b / a, 9)],
            report.Items("daily").Select(day => Math.Round(day.Number("proportionality"), 9))
        );
        Assert.Equal(
            [("b", 1, 0), ("a", 2, 1), ("never-open", 0, 0)],
            report
                .Items("recipients")
                .Select(one => (one.Text("id"), one.Count("notifications"), one.Count("meaningfulActions")))
        );
        Assert.Null(report.Items("recipients")[2]["normalized"]);

        var actions = await api.Get("/metrics/actions").Ok();
        Assert.Equal(
            (2, 0),
            (actions["oneRecipient"].Count("notifications"), actions["oneRecipient"].Count("meaningfulActions"))
        );
        Assert.Equal(
            (1, 1),
            (actions["manyRecipients"].Count("notifications"), actions["manyRecipients"].Count("meaningfulActions"))
        );
        Assert.Equal((0.0615, 0.7923), (Math.Round(actions.Number("low"), 4), Math.Round(actions.Number("high"), 4)));
        Assert.Equal([0.5, 0], actions.Items("daily").Select(day => day.Number("rate")));
    }

    [Fact]
    public async Task With_no_data_the_figures_are_null_and_periods_follow_the_first_run_with_donors()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.Put("/regions/default", new { periodDays = 7 }).Ok();
        Assert.Contains("no donors", (string)(await service.Play(0)).Run["warnings"][0]);
        await service.Api.AddRecipient("bank");
        await service.Api.AddDonor("d", firstDay: 2);
        await service.Play(2);

        await service.Api.SetDay(TestService.Start.AddDays(9));
        var current = await service.Api.Get("/metrics/fairness").Ok();
        var before = await service.Api.Get($"/metrics/fairness?to={Town.Date(8)}").Ok();

        Assert.Equal((Town.Date(9), Town.Date(15)), (current.Text("from"), current.Text("to")));
        Assert.All(["proportionality", "floor", "weightVsRand", "weightVsMax"], figure => Assert.Null(current[figure]));
        Assert.Equal((Town.Date(2), 1), (before.Text("from"), before.Number("proportionality")));
    }

    [Fact]
    public async Task Under_flexible_timing_what_is_owed_follows_the_days_of_rand_and_not_those_waited_through()
    {
        await using var service = await TestService.Sandbox();
        await service
            .Api.Put(
                "/regions/default",
                new
                {
                    k = 4,
                    periodDays = 4,
                    timing = "flexible",
                    policy = new { name = "priced", gamma = 0 },
                }
            )
            .Ok();
        await service.Api.AddRecipient("far", km: 12);
        await service.Api.AddRecipient("drive", kind: "event");
        await service
            .Api.Put("/recipients/drive/availability", new[] { new { date = Town.Date(2), probability = 1 } })
            .Ok();
        await service.Api.AddDonor("d");
        var far = (await service.Api.Get("/donors/d/candidates").Ok())
            .Items()
            .Single(edge => edge.Text("recipientId") == "far")
            .Number("weight");

        Day[] days = [await service.Play(0), await service.Play(1), await service.Play(2), await service.Play(3)];

        Assert.Equal([1, 1, 0, 0], days.Select(day => day.Run["skipped"].Count("heldByPolicy")));
        Assert.Equal("drive", Assert.Single(days[2].Notifications).Text("recipientId"));
        var owed = (await service.Api.Get("/metrics/fairness").Ok())
            .Items("recipients")
            .ToDictionary(one => one.Text("id"), one => one.Number("normalization"));
        Assert.Equal((far, 0), (owed["far"], owed["drive"]));
    }
}
