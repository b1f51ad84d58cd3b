using System.Net;

namespace MatchingService.EndToEnd.Tests.Faults;

public class AppealFaultTests
{
    [Fact]
    public async Task On_two_replicas_appeals_stay_whole_share_no_donor_and_keep_every_rule()
    {
        await using var deployment = new Deployment(await TestPostgres.NewDatabase(), regions: 2);
        var replicas = await Task.WhenAll(deployment.Start(), deployment.Start());
        await deployment.Open();

        await RaceEachOtherAndTheRun(deployment, replicas[0].Api, replicas[1].Api);
        await KillOneMidAppeal(deployment, victim: replicas[0]);
        var survivor = replicas[1].Api;
        await RefuseWhatCannotBe(survivor);
        await survivor.MatchToday();

        Assert.All(await deployment.Check(), run => Assert.Equal(1, run.Attempts));
        Assert.Equal(
            ["early", "killed", "one", "other"],
            deployment.History.StoredAppeals.Select(one => one.Id).Order()
        );
        Assert.All(deployment.History.StoredAppeals, appeal => Assert.Equal(Traffic.AppealSize, appeal.Notified));
        await KeepDonationRules(survivor, deployment.History.Days[1]);
    }

    private static object BodyFor(string recipientId) =>
        new
        {
            recipientId,
            actions = 100,
            maxNotifications = Traffic.AppealSize,
        };

    // The run has read and chosen every donor by the time that the two appeals store theirs.
    private static async Task RaceEachOtherAndTheRun(Deployment deployment, ApiClient first, ApiClient second)
    {
        Task racing;
        await using (var hold = await Hold.Runs(deployment.Database, RunPoint.DuringCommit))
        {
            var appeals = Task.WhenAll(
                first.Put("/appeals/one", BodyFor("r0-north")).Ok(),
                second.Put("/appeals/other", BodyFor("r0-south")).Ok()
            );
            await hold.Queued(sessions: 2);
            racing = Task.WhenAll(appeals, second.MatchToday("region=r0"));
            await hold.Queued(sessions: 3);
        }

        await racing;
    }

    private static async Task KillOneMidAppeal(Deployment deployment, ServiceProcess victim)
    {
        await using (var hold = await Hold.Runs(deployment.Database, RunPoint.DuringCommit))
        {
            var call = victim.Api.Put("/appeals/killed", BodyFor("r1-north"));
            await hold.Reached();
            await victim.Kill();
            await Assert.ThrowsAsync<HttpRequestException>(() => call);
            Assert.Equal(HttpStatusCode.NotFound, (await deployment.Replicas[0].Get("/appeals/killed")).Status);
        }

        await deployment.Traffic.Appeal("killed", "r1");
    }

    private static async Task RefuseWhatCannotBe(ApiClient api)
    {
        await api.Put(
                "/recipients/gone",
                new
                {
                    region = "r1",
                    latitude = 18.5,
                    longitude = 73.85,
                }
            )
            .Ok();
        await api.Delete("/recipients/gone").Ok();
        Dictionary<string, object> bodies = new()
        {
            ["retired"] = BodyFor("gone"),
            ["above 0"] = new { recipientId = "r1-north", actions = 0 },
            ["in the past"] = new
            {
                recipientId = "r1-north",
                actions = 1,
                visitDate = "2026-03-01",
            },
        };
        foreach (var (cause, body) in bodies)
        {
            var answer = await api.Put("/appeals/refused", body);
            Assert.Equal(HttpStatusCode.BadRequest, answer.Status);
            Assert.Contains(cause, answer.Json.Text("detail"));
        }
    }

    private static async Task KeepDonationRules(ApiClient api, DateOnly today)
    {
        object[] donationRules =
        [
            new
            {
                product = "whole",
                sex = "male",
                intervalDays = 84,
                maxPerYear = 4,
            },
            new
            {
                product = "whole",
                sex = "female",
                intervalDays = 112,
                maxPerYear = 3,
            },
        ];
        await api.Put("/regions/rules", new { donationRules }).Ok();
        await api.Put(
                "/recipients/hospital",
                new
                {
                    region = "rules",
                    latitude = 10,
                    longitude = 10,
                }
            )
            .Ok();
        async Task AddDonor(string donorId, string sex, params int[] daysAgo)
        {
            await api.Put(
                    $"/donors/{donorId}",
                    new
                    {
                        region = "rules",
                        latitude = 10,
                        longitude = 10,
                        sex,
                    }
                )
                .Ok();
            var donations = daysAgo.Select(days => new
            {
                donorId,
                action = "donation",
                occurredAt = $"{today.AddDays(-days):O}T10:00:00Z",
            });
            await api.Post("/feedback", donations).Ok();
        }

        async Task<string[]> Asked(int daysAhead)
        {
            var body = new
            {
                recipientId = "hospital",
                actions = 100,
                visitDate = today.AddDays(daysAhead),
            };
            await api.Put($"/appeals/in-{daysAhead}", body).Ok();
            return
            [
                .. (await api.List($"/notifications?appealId=in-{daysAhead}"))
                    .Select(one => one.Text("donorId"))
                    .Order(),
            ];
        }

        await AddDonor("man", "male", 100);
        await AddDonor("woman", "female", 100);
        await AddDonor("unknown", null, 100);
        await AddDonor("thrice", "female", 345, 230, 115);

        Assert.Equal(["man"], await Asked(daysAhead: 0));
        Assert.Equal(["unknown", "woman"], await Asked(daysAhead: 19));
        Assert.Equal(["thrice"], await Asked(daysAhead: 20));
    }
}
