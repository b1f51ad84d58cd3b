using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Host;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Features.Monitoring;

public class OutcomeGaugeTests
{
    [Fact]
    public async Task Fairness_is_that_of_the_api_on_every_replica_and_ends_with_its_period()
    {
        await using var service = await TestService.Sandbox();
        await service
            .Api.Put(
                "/regions/default",
                new
                {
                    k = 1,
                    periodDays = 4,
                    policy = new { name = "priced", gamma = 0.9 },
                }
            )
            .Ok();
        await service.Api.AddRecipient("near");
        await service.Api.AddRecipient("far", km: 12, priority: 1.3);
        await service.Api.AddRecipient("remote", km: 500);
        await service.Api.AddDonors(11);
        await service.Play(0);
        await service.Play(2);
        await using var worker = await TestService.On(
            service.ConnectionString,
            new Launch { Sandbox = true, Role = ProcessRole.Worker }
        );

        var (scrape, report) = (await Scrape.Of(service), await service.Api.Get("/metrics/fairness").Ok());

        Assert.Equal(report.Number("proportionality"), scrape["fairness_proportionality"].Value, 12);
        Assert.Equal(report.Number("floor"), scrape["fairness_floor"].Value, 12);
        Assert.Equal((0.9, null), (scrape["fairness_proportionality_target"], scrape["fairness_floor_target"]));
        Assert.Equal((0, 0.75), (scrape["fairness_shortfall"], scrape["period_progress"]));
        Assert.Equal(scrape.OwnLines, (await Scrape.Of(worker)).OwnLines);
        Assert.DoesNotContain((await Scrape.At(service, $"{Town.Date(4)}T00:00:00Z")).OwnLines, line =>
            line.Contains("fairness") || line.Contains("period")
        );
    }

    [Fact]
    public async Task A_missed_floor_is_a_shortfall_but_not_in_a_period_with_an_arm_that_promises_none()
    {
        await using var service = await TestService.Sandbox();
        await service
            .Api.Put(
                "/regions/default",
                new
                {
                    k = 1,
                    policy = new
                    {
                        name = "priced",
                        fairness = "floor",
                        gamma = 1,
                    },
                }
            )
            .Ok();
        await service.Api.AddRecipient("owed-more-than-there-is", priority: 5);
        await service.Api.AddDonors(60);
        await service.Play(0);

        var missed = await Scrape.Of(service);
        Assert.Equal((1, null), (missed["fairness_floor_target"], missed["fairness_proportionality_target"]));
        Assert.InRange(missed["fairness_shortfall"].Value, 0.6, 0.8);

        object[] arms =
        [
            new
            {
                name = "a",
                share = 0.5,
                policy = new { name = "max" },
            },
            new
            {
                name = "b",
                share = 0.5,
                policy = new { name = "randmax" },
            },
        ];
        await service
            .Api.Put(
                "/experiments/trial",
                new
                {
                    from = Town.Date(1),
                    to = Town.Date(1),
                    arms,
                }
            )
            .Ok();
        await service.Play(1);
        await service.Play(2);

        var mixed = await Scrape.Of(service);
        Assert.Equal((null, null), (mixed["fairness_floor_target"], mixed["fairness_shortfall"]));
        Assert.Equal(0.2, mixed["fairness_floor"].Value, 9);
    }

    [Fact]
    public async Task Rates_count_only_recent_days_past_the_attribution_window_and_calibration_only_the_active_model()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.AddRecipient("bank");
        await service.Api.AddDonors(8);
        var first = (await service.Play(0)).Notifications;
        await service
            .Api.Post(
                "/feedback",
                first.Take(2).Select(sent => new { notificationId = sent.Text("id"), action = "call" })
            )
            .Ok();
        Assert.Null((await Scrape.At(service, $"{Town.Date(7)}T23:59:00Z"))["action_rate"]);
        Assert.Equal(0.25, (await Scrape.At(service, $"{Town.Date(8)}T00:00:00Z"))["action_rate"]);

        Assert.Equal(8, (await service.Play(14)).Notifications.Count);

        var (scrape, report) = (
            await Scrape.Of(service),
            await service.Api.Get($"/metrics/actions?to={Town.Date(0)}").Ok()
        );
        Assert.Equal(
            (0.25, 0.25, 8),
            (scrape["action_rate"], scrape["calibration_observed"], scrape["calibration_notifications"])
        );
        Assert.Equal(
            (report.Number("low"), report.Number("high")),
            (scrape["calibration_observed_low"], scrape["calibration_observed_high"])
        );
        Assert.Equal(first.Average(sent => sent.Number("weight")), scrape["calibration_predicted"].Value, 9);

        await service.Execute(
            """
            INSERT INTO models (id, source, features, file, created_at) SELECT 'next', source, features, file, now() FROM models;
            INSERT INTO model_activations (model_id, activated_at) VALUES ('next', now())
            """
        );
        var replaced = await Scrape.Of(service);
        Assert.Equal(
            (0.25, null, 0),
            (replaced["action_rate"], replaced["calibration_observed"], replaced["calibration_notifications"])
        );
        Assert.Equal(0, (await Scrape.At(service, $"{Town.Date(22)}T00:00:00Z"))["action_rate"]);
    }
}
