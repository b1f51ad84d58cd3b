using System.Text.Json;
using MatchingService.EndToEnd.Tests.Shipping;

namespace MatchingService.EndToEnd.Tests.Faults;

[StartsEarly]
public class WebhookFaultTests
{
    [Fact]
    public async Task No_event_is_lost_or_made_up_when_a_process_is_killed_while_it_delivers_and_commits()
    {
        await using var receiver = await Receiver.Start();
        await using var deployment = new Deployment(await TestPostgres.NewDatabase());
        var victim = await deployment.Start();
        string[] events = ["run.completed", "appeal.matched", "notifications.cancelled"];
        var secret = (
            await victim.Api.Put("/webhooks/pipeline", new { url = $"{receiver.Url}/events", events }).Ok()
        ).Text("secret");
        receiver.Answer = Receiver.Hang;
        await deployment.Open();

        await using (var hold = await Hold.Runs(deployment.Database, RunPoint.DuringCommit))
        {
            await victim.Api.Post("/match/today?region=r0&wait=0").Ok();
            await hold.Reached();
            await receiver.At("/events");
            await deployment.Start();
            await victim.Kill();
        }

        var unanswered = receiver.Requests.ToList();
        receiver.Answer = _ => Task.CompletedTask;
        receiver.Requests.Clear();
        var api = deployment.Replicas.Single();
        await deployment.Recovered();
        await deployment.Check();
        await Wait.Until(async () => (await api.Get("/webhooks/pipeline").Ok()).Count("pending") == 0);

        var received = receiver.Requests.DistinctBy(one => one.Id).ToLookup(one => one.Type, one => one.Data);
        Assert.Subset(
            receiver.Requests.Select(one => one.Id).ToHashSet(),
            unanswered.Select(one => one.Id).ToHashSet()
        );
        Assert.Equal(
            (await api.List("/match/runs")).Select(run => run.Text("id")).Order(),
            received["run.completed"].Select(data => data.Text("runId")).Order()
        );
        Assert.Equal(["early"], received["appeal.matched"].Select(data => data.Text("appealId")));
        var cancelled = received["notifications.cancelled"]
            .SelectMany(data => data.Items("notificationIds"))
            .Select(id => (string)id);
        Assert.Subset(
            cancelled.ToHashSet(),
            (await api.List("/notifications?status=cancelled")).Select(one => one.Text("id")).ToHashSet()
        );

        var genuine = receiver.Requests.First();
        var requests = new[] { genuine, genuine with { Body = genuine.Body + " " } }.Select(one => new
        {
            one.Body,
            one.Headers,
            one.ArrivedAtMs,
        });
        var verdicts = await NpmTools.Run(
            "node",
            Path.Combine(NpmTools.Folder, "verify-webhook.js"),
            secret,
            JsonSerializer.Serialize(requests)
        );
        Assert.Equal("accepted\nrefused", verdicts.Trim());
    }
}
