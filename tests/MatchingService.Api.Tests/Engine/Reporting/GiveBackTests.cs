using MatchingService.Api.Tests.Harness;
using MatchingService.Engine.Snapshot;

namespace MatchingService.Api.Tests.Engine.Reporting;

public class GiveBackTests
{
    [Fact]
    public async Task Rand_has_no_gain_over_itself_when_every_send_fails_once_and_is_chosen_again()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    k = 3,
                    timing = "flexible",
                    policy = new { name = "rand" },
                }
            )
            .Ok();
        await api.AddRecipient("bank");
        await api.AddCrowd("d", 4);

        // Each turn takes four days: a failure, the retry, and two days of rest.
        var (failed, sent) = (0.0, 0.0);
        for (var day = 0; day < 14; day++)
        {
            var chosen = (await service.Play(day)).Notifications;
            Assert.Equal(day % 4 < 2 ? 4 : 0, chosen.Count);
            var weight = chosen.Sum(one => one.Number("weight"));
            if (day % 4 == 0)
            {
                await api.Ack(chosen, "failed");
                failed += weight;
                continue;
            }

            sent += weight;
            var report = await api.Get("/metrics/fairness").Ok();
            Assert.Equal(sent, report.Number("weight"), 1e-9);
            Assert.Equal(1, report.Number("weightVsRand"), 1e-9);
            Assert.Equal(1, report.Number("weightVsMax"), 1e-9);
            Assert.Equal(failed, report.Items("recipients").Single().Number("normalization"), 1e-9);
        }
    }

    [Fact]
    public async Task A_site_whose_sends_fail_is_owed_them_still_and_priced_sends_it_more()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.SetRegion(k: 2, periodDays: 2, gamma: 0.9);
        await api.AddRecipient("south", km: -3);
        await api.AddRecipient("north", km: 3);
        await api.AddCrowd("first", 100);
        await api.AddCrowd("second", 100, firstDay: 1);
        var edges = await api.Edges("first0");

        var first = await service.Play(0);
        await api.Ack(first.Notifications.Where(one => one.Text("recipientId") == "north"), "failed");
        var north = (await api.RecipientFairness())["north"];
        var second = await service.Play(1);

        Assert.Equal((0, first.SentTo("north")), (north.Number("weight"), north.Count("failed")));
        Assert.Equal(100 * edges["north"] / 2, north.Number("normalization"), 1e-9);

        // About 50 went south. To end level, north needs about 75 of the next 100.
        Assert.InRange(second.SentTo("north"), 62, 88);
    }

    [Fact]
    public async Task A_donor_who_withdraws_or_is_not_reached_is_lost_to_rand_and_max_too_until_they_act()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/default", new { policy = new { name = "max" } }).Ok();
        await api.AddRecipient("near");
        await api.AddRecipient("far", km: 12);
        string[] donors = ["stays", "opts-out", "fails"];
        var edges = new Dictionary<string, Dictionary<string, double>>();
        foreach (var (km, donor) in donors.Index())
        {
            await api.AddDonor(donor, km);
            edges[donor] = await api.Edges(donor);
        }

        async Task CountsOnly(params string[] reached)
        {
            var report = await api.Get("/metrics/fairness").Ok();
            var (best, mean) = (
                reached.Sum(donor => edges[donor]["near"]),
                reached.Sum(donor => edges[donor].Values.Average())
            );
            Assert.Equal(best, report.Number("weight"), 1e-9);
            Assert.Equal(best / mean, report.Number("weightVsRand"), 1e-9);
            Assert.Equal(1, report.Number("weightVsMax"), 1e-9);
        }

        var failing = (await service.Play(0)).Notifications.Single(one => one.Text("donorId") == "fails");
        await api.Post("/donors/opts-out/opt-out").Ok();
        await CountsOnly("stays", "fails");
        var near = (await api.RecipientFairness())["near"];
        Assert.Equal((edges["stays"]["near"] + edges["fails"]["near"]) / 2, near.Number("normalization"), 1e-9);

        await api.Ack([failing], "failed");
        await CountsOnly("stays");
        await api.Act(failing);
        await CountsOnly("stays", "fails");
    }

    [Fact]
    public async Task A_site_that_closes_after_the_run_is_owed_nothing_and_costs_rand_only_its_own_part()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/default", new { policy = new { name = "max" } }).Ok();
        await api.AddRecipient("closing");
        await api.AddRecipient("open", km: 12);
        await api.AddDonor("by-closing", km: 1);
        await api.AddDonor("by-open", km: 11);
        var (lost, kept) = (await api.Edges("by-closing"), await api.Edges("by-open"));
        await service.Play(0);

        await api.Put("/recipients/closing/availability", new[] { new { date = Town.Date(0), available = false } })
            .Ok();

        var report = await api.Get("/metrics/fairness").Ok();
        var closed = (await api.RecipientFairness())["closing"];
        Assert.Equal((0, 0, 1), (closed.Number("weight"), closed.Number("normalization"), closed.Count("cancelled")));
        Assert.Equal(kept["open"] / ((lost["open"] + kept["open"]) / 2), report.Number("weightVsRand"), 1e-9);
        Assert.Equal(1, report.Number("weightVsMax"), 1e-9);
    }

    [Fact]
    public async Task A_notification_that_is_cancelled_as_its_run_commits_gives_its_weight_back()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.AddRecipient("bank");
        await api.AddCrowd("d", 3);
        var weight = (await api.Edges("d0"))["bank"];

        Task<Day> run;
        await using (var gate = await CommitGate.Close(service))
        {
            run = api.MatchToday();
            await gate.Holds(1);
            await api.Post("/donors/d1/opt-out").Ok();
            await api.Delete("/donors/d2").Ok();
        }

        await run;
        var bank = (await api.RecipientFairness())["bank"];
        Assert.Equal(weight, bank.Number("weight"), 1e-9);
        Assert.Equal(weight, bank.Number("normalization"), 1e-9);
        Assert.Equal((3, 2), (bank.Count("notifications"), bank.Count("cancelled")));
    }

    [Fact]
    public async Task Senders_feedback_and_opt_outs_at_once_leave_the_ledger_equal_to_the_notifications()
    {
        await using var service = await TestService.Sandbox();
        var (api, random, log) = (service.Api, new Random(1), new NotificationLog(k: 14));
        await api.Put("/regions/default", new { policy = new { name = "rand" } }).Ok();
        var priorities = Enumerable.Range(0, 6).ToDictionary(site => $"site{site}", _ => 1.0);
        foreach (var (site, id) in priorities.Keys.Index())
        {
            await api.AddRecipient(id, km: 100 * site);
            await api.AddCrowd($"{id}-", 20, km: (100 * site) + (2 * site));
        }

        var chosen = (await service.Play(0)).Notifications.ToArray();
        log.Add([.. chosen], day: 0, priorities);
        random.Shuffle(chosen);
        var calls = new List<Task>();
        foreach (var batch in chosen.Chunk(10))
        {
            calls.Add(api.Ack(batch[..6], "failed"));
            calls.Add(api.Ack(batch[4..8], "sent"));
            calls.Add(api.Act(batch[0]));
            calls.Add(api.Post($"/donors/{batch[9].Text("donorId")}/opt-out").Ok());
            log.ById[batch[0].Text("id")].Acted = true;
        }

        await Task.WhenAll(calls);
        log.Update([
            .. await api.List("/notifications?limit=1000"),
            .. await api.List("/notifications?status=cancelled"),
        ]);
        log.CheckFairness(await api.Get("/metrics/fairness").Ok(), from: 0, to: 0);
    }

    [Fact]
    public async Task A_recipients_action_rate_leaves_out_failed_and_cancelled_sends()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/default", new { policy = new { name = "rand" } }).Ok();
        await api.AddRecipient("bank");
        await api.AddCrowd("d", 120);
        var chosen = (await service.Play(0)).Notifications;
        await api.Ack(chosen[..59], "failed");
        await api.Post($"/donors/{chosen[59].Text("donorId")}/opt-out").Ok();
        await api.Post(
                "/feedback",
                chosen[90..].Select(one => new { notificationId = one.Text("id"), action = "call" })
            )
            .Ok();

        await using var db = service.NewContext();
        var fit = await SiteFits.ReadAsync(
            db,
            db.Regions.Single(),
            TestService.Start.AddDays(1),
            [.. db.Recipients],
            habits: null,
            TestContext.Current.CancellationToken
        );
        Assert.Equal(0.5f, fit.ActionRates.Single().Value);
    }
}
