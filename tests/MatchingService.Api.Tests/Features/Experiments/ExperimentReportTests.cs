using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Jobs;
using MatchingService.Api.Tests.Storage.Records;
using MatchingService.Core.Statistics;
using MatchingService.Engine.Imports;
using Microsoft.Extensions.DependencyInjection;
using static MatchingService.Api.Tests.Features.Experiments.Trials;

namespace MatchingService.Api.Tests.Features.Experiments;

public class ExperimentReportTests
{
    private const string Salt = "pinned";

    [Fact]
    public async Task The_report_agrees_with_the_notifications_and_outlives_them()
    {
        await using var service = await TestService.Sandbox(("Matching:RetentionDays", "8"));
        var api = service.Api;
        await api.Put("/regions/default", new { k = 3 }).Ok();
        await Task.WhenAll(
            api.AddRecipient("near"),
            api.AddRecipient("far", km: 12),
            api.AddRecipient("alone", km: 100)
        );
        await api.ImportDonors(Enumerable.Range(0, 600), number => number % 5 == 0 ? 100 : number % 4, cycle: 3);
        await api.Put(
                "/experiments/e",
                Design(from: 1, to: 6, salt: Salt, arms: [("rand", 0.4), ("max", 0.3), ("priced", 0.3)])
            )
            .Ok();

        var (random, sent) = (new Random(1), new List<JsonNode>());
        for (var day = 0; day <= 7; day++)
        {
            var notifications = (await service.Play(day)).Notifications;
            await api.Post("/notifications/ack", new[] { new { id = notifications[0].Text("id"), status = "failed" } })
                .Ok();
            await api.Act(
                notifications
                    .Skip(1)
                    .Where(one =>
                        random.NextDouble()
                        < one.Text("arm") switch
                        {
                            "max" => 0.7,
                            "priced" => 0.03,
                            _ => 0.3,
                        }
                    )
            );
            Assert.All(notifications, one => Assert.Equal(day is 0 or 7, one["arm"] is null));
            sent.AddRange(
                (await api.List($"/notifications?date={Town.Date(day)}")).Where(one =>
                    one["arm"] is not null && one.Text("status") != "failed"
                )
            );
        }

        await api.Mature(day: 5);
        var early = await api.Get("/experiments/e/report").Ok();
        await api.Mature(day: 6);
        var report = await api.Get("/experiments/e/report").Ok();
        var (split, arms, comparisons) = (
            ArmOfTests.Split(Salt, 0.4, 0.3, 0.3),
            report.Items("arms"),
            report.Items("comparisons")
        );
        Proportion Counted(string arm, bool many, string until = "9999") =>
            Proportion.Sum(
                sent.Where(one =>
                        one.Text("arm") == arm
                        && one.Count("candidates") > 1 == many
                        && string.CompareOrdinal(one.Text("date"), until) <= 0
                    )
                    .Select(one => new Proportion((bool)one["meaningfulAction"] ? 1 : 0, 1))
            );

        Assert.All(sent, one => Assert.Equal(arms[split.ArmOf(one.Text("donorId"))].Text("name"), one.Text("arm")));
        Assert.Equal(("finished", 6, 0), (report.Text("status"), report.Count("days"), report.Count("immatureDays")));
        foreach (var (index, arm) in arms.Index())
        {
            var name = arm.Text("name");
            Assert.Equal(
                (Counted(name, many: false), Counted(name, many: true)),
                (Read(arm["oneRecipient"]), Read(arm["manyRecipients"]))
            );
            Assert.All(arm.Items("daily"), day =>
                Assert.Equal(Counted(name, many: true, day.Text("date")), Read(day["cumulative"]))
            );
            Assert.Equal(
                Enumerable.Range(0, 600).Count(number => split.ArmOf($"default-{number}") == index),
                arm.Count("donors")
            );
            Assert.Equal(name, arm["fairness"]["policy"].Text("name"));
        }

        var (rand, max) = (Counted("rand", many: true), Counted("max", many: true));
        Assert.Equal(["better", "worse"], comparisons.Select(comparison => comparison.Text("outcome")));
        Assert.Equal((max.Rate / rand.Rate) - 1, comparisons[0].Number("lift"), 1e-12);
        Assert.Equal(ChiSquare.Compare(max, rand)!.Value.OneSidedP, comparisons[0].Number("oneSidedP"));
        Assert.Equal(2.0 / 64, comparisons[0].Number("wilcoxonP"));
        Assert.Matches(
            @"^'max' has a higher action rate than 'rand': \+[\d.]+% \(between .*\)\.$",
            comparisons[0].Text("verdict")
        );
        Assert.Equal(1, arms[1]["fairness"].Number("weightVsMax"), 1e-6);
        Assert.True(
            arms[1]["fairness"].Number("proportionality") < 0.3 && arms[2]["fairness"].Number("proportionality") > 0.6
        );

        var earlyMax = Counted("max", many: true, until: Town.Date(5));
        var earlyRand = Counted("rand", many: true, until: Town.Date(5));
        Assert.Equal(1, early.Count("immatureDays"));
        Assert.Equal(earlyMax, Read(early["arms"][1]["mature"]));
        Assert.Equal(max, earlyMax + Read(early["arms"][1]["pending"]));
        Assert.Equal((earlyMax.Rate / earlyRand.Rate) - 1, early["comparisons"][0].Number("lift"), 1e-12);
        Assert.Equal(2.0 / 32, early["comparisons"][0].Number("wilcoxonP"));
        Assert.EndsWith("the last day, so it is pending and left out.", early["comparisons"][0].Text("verdict"));

        await api.SetDay(TestService.Start.AddDays(40));
        var settled = await api.Get("/experiments/e/report");
        await Task.WhenAll(
            sent.Where(one => one.Text("arm") == "max")
                .Take(10)
                .Select(one => api.Delete($"/donors/{one.Text("donorId")}").Ok())
        );
        await using var scope = service.Services.CreateAsyncScope();
        await ActivatorUtilities
            .CreateInstance<RetentionJob>(scope.ServiceProvider)
            .ExecuteAsync(CancellationToken.None);

        Assert.Empty(await api.List("/notifications"));
        Assert.Equal(settled.Text, (await api.Get("/experiments/e/report")).Text);
        Assert.DoesNotContain("may still arrive", settled.Text);
    }

    [Theory]
    [InlineData("fixed")]
    [InlineData("flexible")]
    public async Task A_policy_that_holds_donors_back_is_no_sample_ratio_mismatch_and_the_verdict_says_what_it_costs(
        string timing
    )
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/default", new { k = 2, timing }).Ok();
        await Task.WhenAll(api.AddRecipient("near"), api.AddRecipient("far", km: 9));
        await api.ImportDonors(Enumerable.Range(0, 300), number => number % 4, cycle: 2);
        var design = Design(to: 3, salt: Salt, arms: [("rand", 0.5), ("nadaplp", 0.5)]);
        await api.Put("/experiments/e", design.With(body => body["arms"][1]["policy"]["alpha"] = 0.3)).Ok();

        for (var day = 0; day <= 3; day++)
        {
            await api.Act((await service.Play(day)).Notifications.Where((_, index) => index % 3 == 0));
        }

        await api.Mature(day: 3);
        var report = await api.Get("/experiments/e/report").Ok();
        var (arms, comparison) = (report.Items("arms"), report["comparisons"][0]);
        Assert.Equal(300, arms.Sum(arm => arm.Count("donors")));
        Assert.InRange(Read(arms[1]["manyRecipients"]).Trials, 1, Read(arms[0]["manyRecipients"]).Trials / 2);
        Assert.InRange(report.Number("sampleRatioP"), 0.05, 1);
        Assert.Equal("undecided", comparison.Text("outcome"));
        Assert.InRange(comparison.Number("totalLift"), -1, -0.5);
        Assert.Contains("hold back different donors", comparison.Text("verdict"));
    }

    [Fact]
    public async Task Arms_that_do_not_match_their_shares_get_no_verdict()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await Task.WhenAll(api.AddRecipient("near"), api.AddRecipient("far", km: 9));
        await api.Put("/experiments/e", Design(salt: Salt)).Ok();
        var split = ArmOfTests.Split(Salt, 0.5, 0.5);
        await api.ImportDonors(
            Enumerable.Range(0, 400).Where(number => number % 2 == 0 || split.ArmOf($"default-{number}") == 0),
            _ => 1,
            cycle: 1
        );

        await api.Act((await service.Play(0)).Notifications.Where(one => one.Text("arm") == "max"));

        await api.Mature(day: 0);
        var report = await api.Get("/experiments/e/report").Ok();
        Assert.InRange(report.Number("sampleRatioP"), 0, 0.001);
        Assert.True(report["comparisons"][0].Number("low") > 0);
        Assert.Equal("invalid", report["comparisons"][0].Text("outcome"));
    }

    [Fact]
    public async Task A_few_donors_who_act_every_time_are_not_taken_for_many()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/default", new { k = 1 }).Ok();
        await Task.WhenAll(api.AddRecipient("near"), api.AddRecipient("far", km: 9));
        await api.ImportDonors(Enumerable.Range(0, 100), _ => 1, cycle: 1);
        await api.Put("/experiments/e", Design(salt: Salt)).Ok();

        for (var day = 0; day < 10; day++)
        {
            var arms = (await service.Play(day)).Notifications.ToLookup(one => one.Text("arm"));
            await api.Act([.. arms["rand"].Take(2), .. arms["max"].Take(8)]);
        }

        await api.Mature(day: 9);
        var comparison = (await api.Get("/experiments/e/report").Ok())["comparisons"][0];
        Assert.InRange(comparison.Number("chiSquareP"), 0, 1e-6);
        Assert.Equal("undecided", comparison.Text("outcome"));
    }

    private static Proportion Read(JsonNode rate) => new(rate.Count("meaningfulActions"), rate.Count("notifications"));
}
