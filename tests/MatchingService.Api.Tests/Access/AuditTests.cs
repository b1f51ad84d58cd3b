using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MatchingService.Scoring.Training;

namespace MatchingService.Api.Tests.Access;

public class AuditTests
{
    private const string Donor = "donor-7731";

    private const string Trial = """
        {"from": "2027-01-01", "to": "2027-01-02", "arms": [
        {"name": "a", "share": 0.5, "policy": {"name": "rand"}},
        {"name": "b", "share": 0.5, "policy": {"name": "max"}}]}
        """;

    // The day's own work and what stores no setting. LearningTests covers trainings.
    private static readonly string[] Unaudited =
    [
        "POST /notifications/claim",
        "POST /notifications/ack",
        "POST /follow-ups/claim",
        "POST /follow-ups/ack",
        "POST /feedback",
        "DELETE /feedback",
        "PUT /bookings/x",
        "DELETE /bookings/x",
        "PUT /recipients/x",
        "DELETE /recipients/x",
        "PUT /recipients/x/availability",
        "POST /regions/x/frontier",
        "POST /models/x/evaluate",
        "POST /models/x/score",
        "POST /models/train",
        "PUT /sandbox/clock",
    ];

    [Fact]
    public async Task Each_change_and_export_is_stored_with_its_entry_or_not_at_all()
    {
        await using var service = await TestService.Sandbox(("Serilog:MinimumLevel:Default", "Fatal"));
        var api = service.Api;
        await api.AddRecipient("bank");
        await api.AddDonor(Donor);
        var keyId = (await api.Get("/keys/self").Ok()).Text("id");
        var called = new List<string>();

        // Each call is first made while the trail refuses entries, and must then leave no trace.
        async Task<Answer> Audited(string request, object? body, params string[] entries)
        {
            var before = await service.AllRows();
            await service.Execute("ALTER TABLE audit ADD CONSTRAINT closed CHECK (false) NOT VALID");
            await api.Call(request, body).Refused(HttpStatusCode.InternalServerError);
            await service.Execute("ALTER TABLE audit DROP CONSTRAINT closed");
            Assert.Empty(before.Changes(await service.AllRows()));

            var known = (await api.List("/audit")).Count;
            var answer = await api.Call(request, body);
            var added = (await api.List("/audit"))[..^known];
            Assert.True(answer.Response.IsSuccessStatusCode, answer.Text);
            Assert.Equal(
                entries.Order(),
                added
                    .Select(entry => Regex.Replace($"{entry["action"]} {entry["target"]}", "[0-9a-f-]{12,}", "ID"))
                    .Order()
            );
            Assert.All(added, entry => Assert.Equal(("key", keyId), (entry.Text("by"), entry.Text("keyId"))));
            called.Add(request.Split('?')[0]);
            return answer;
        }

        await api.AddDonor($"{Donor}1");
        await Audited($"PUT /donors/{Donor}1", new { pausedUntil = "2026-04-01" }, "donor.pause donors");
        await Audited($"PUT /donors/{Donor}1", new { optedIn = false }, "donor.opt-out donors");
        await Audited($"POST /donors/{Donor}2/opt-out", null, "donor.opt-out donors");
        await Audited("PUT /regions/pune", "{}", "region.create regions/pune");
        await Audited("PUT /regions/pune", """{"k": 7}""", "region.update regions/pune");
        await Audited("POST /match/today?region=pune", null, "run.start match/runs/ID");
        await Audited(
            "PUT /regions/pune/stock",
            """[{"bloodType": "O-", "days": 2}]""",
            "stock.update regions/pune/stock"
        );
        await Audited(
            "POST /stock/import",
            "region,bloodType,days\npune,O-,3",
            "import stock",
            "stock.update regions/pune/stock"
        );
        await Audited("POST /flows/import", "date,bloodType,issued\n2026-03-01,O-,3", "import flows");
        await Audited(
            "PUT /regions/pune/holidays",
            """[{"date": "2026-05-01"}]""",
            "holidays.update regions/pune/holidays"
        );
        await Audited(
            "POST /holidays/import?region=pune",
            "date\n2026-05-02",
            "import holidays",
            "holidays.update regions/pune/holidays"
        );
        await Audited("PUT /experiments/trial", Trial, "experiment.create experiments/trial");
        await Audited("PUT /experiments/trial", Trial.Replace("01-02", "01-03"), "experiment.update experiments/trial");
        await Audited("POST /experiments/trial/stop", null, "experiment.stop experiments/trial");
        await Audited("PUT /appeals/urgent", new { recipientId = "bank", actions = 1 }, "appeal.create appeals/urgent");
        await Audited("PUT /appeals/urgent", new { recipientId = "bank", actions = 2 }, "appeal.update appeals/urgent");
        await Audited("POST /appeals/urgent/close", null, "appeal.close appeals/urgent");

        var model = (await Audited("POST /models", ModelFile("age"), "model.create models/ID")).Json.Text("id");
        await Audited("PUT /models/learning", new { enabled = true }, "learning.update models/learning");
        await Audited(
            $"POST /models/{model}/activate",
            null,
            "model.activate models/ID",
            "learning.update models/learning"
        );
        await Audited($"POST /models/{model}/rollback", null, "model.rollback models/ID");
        await Audited($"GET /models/{model}/file", null, "export models/ID");
        var unused = (await api.Post("/models", ModelFile("distanceKm")).Ok()).Text("id");
        await Audited($"DELETE /models/{unused}", null, "model.delete models/ID");

        var key = (await Audited("POST /keys", new { role = "viewer" }, "key.create keys/ID")).Json;
        await service.Execute($"UPDATE api_keys SET suspended_at = now() WHERE id = '{key.Text("id")}'");
        await Audited($"POST /keys/{key.Text("id")}/confirm", null, "key.confirm keys/ID");
        await Audited($"DELETE /keys/{key.Text("id")}", null, "key.revoke keys/ID");

        var hook = new
        {
            url = "https://receiver.invalid/",
            events = new[] { "run.failed" },
            enabled = false,
        };
        await Audited("PUT /webhooks/pipeline", hook, "webhook.create webhooks/pipeline");
        await Audited("DELETE /webhooks/pipeline", null, "webhook.delete webhooks/pipeline");

        await Audited(
            "POST /donors/import?createRegions=true&onError=skip&move=true",
            $"id,region,age,optedIn\n{Donor},goa,30,no\n{Donor}0,goa,old,",
            "import donors",
            "region.create regions/goa"
        );
        await Audited("POST /recipients/import", "id,name\nbank,Bank", "import recipients");
        await api.AddDonor("booked");
        await Audited(
            "POST /bookings/import",
            "id,donorId,recipientId,date,status\nb,booked,bank,2026-01-05,cancelled",
            "import bookings"
        );
        await Audited("POST /availability/import", "recipientId,date,slots\nbank,2026-04-01,3", "import availability");
        await Audited("POST /feedback/import?action=donation", $"donorId,date\n{Donor},2026-03-01", "import feedback");
        await Audited($"GET /notifications/export?donorId={Donor}", null, "export notifications");
        await Audited("GET /models/training-rows", null, "export training-rows");
        await Audited($"GET /donors/{Donor}/export", null, "export donors");
        await Audited($"POST /donors/{Donor}/opt-in", null, "donor.opt-in donors");
        await Audited($"DELETE /donors/{Donor}", null, "donor.erase donors");

        var trail = (await api.Get("/audit")).Text;
        Assert.All([Donor, key.Text("key"), TestService.AdminKey], hidden => Assert.DoesNotContain(hidden, trail));
        var writes = service
            .Routes()
            .Select(route => route.Name)
            .Where(route =>
                !route.StartsWith("GET", StringComparison.Ordinal)
                || route.EndsWith("/export", StringComparison.Ordinal)
            )
            .Except(Unaudited);
        Assert.All(writes, route =>
            Assert.Contains(called, call => Regex.IsMatch(call, $"^{Regex.Replace(route, "/x(?=/|$)", "/[^/]+")}$"))
        );

        async Task<(string, string)> Change(string action, Func<JsonNode, JsonNode> part)
        {
            var entry = (await api.List($"/audit?action={action}&keyId={keyId}"))[0];
            return (part(entry["before"]).ToString(), part(entry["after"]).ToString());
        }

        Assert.Equal(("14", "7"), await Change("region.update", side => side["k"]));
        Assert.Equal(("2", "3"), await Change("stock.update", side => side[0]["days"]));
        Assert.Equal(("1", "2"), await Change("appeal.update", side => side["actions"]));
        Assert.Equal(("2027-01-02", "2027-01-03"), await Change("experiment.update", side => side["to"]));
        Assert.Equal((model, "starter"), await Change("model.rollback", side => side["active"]));
        Assert.Equal(("active", "revoked"), await Change("key.revoke", side => side["status"]));
        var counts = (await api.List("/audit?action=import&target=donors")).Single()["after"];
        Assert.Equal((0, 1, 1), (counts.Count("created"), counts.Count("updated"), counts.Count("rejected")));
        Assert.Empty(await api.List("/audit?to=2020-01-01"));
        Assert.Equal((await api.List("/audit")).Count, (await api.List("/audit?from=2020-01-01&limit=7")).Count);
    }

    [Fact]
    public async Task A_dry_run_a_refusal_a_repeat_and_a_change_that_fails_leave_no_entry()
    {
        await using var service = await TestService.Sandbox(("Serilog:MinimumLevel:Default", "Fatal"));
        var api = service.Api;
        await api.AddRecipient("bank");
        (string Request, string? Body)[] repeats =
        [
            ("PUT /regions/pune", """{"k": 7}"""),
            ("PUT /regions/pune/stock", """[{"bloodType": "O-", "days": 2}]"""),
            ("PUT /experiments/trial", Trial),
            ("POST /experiments/trial/stop", null),
            ("PUT /appeals/urgent", """{"recipientId": "bank", "actions": 1}"""),
            ("POST /appeals/urgent/close", null),
            ("PUT /models/learning", """{"everyDays": 3}"""),
            ("POST /models/starter/activate", null),
            ("DELETE /models/none", null),
            ("DELETE /donors/none", null),
        ];
        foreach (var (request, body) in repeats)
        {
            await api.Call(request, body).Ok();
        }

        var trail = (await api.Get("/audit")).Text;

        foreach (var (request, body) in repeats)
        {
            await api.Call(request, body).Ok();
        }

        await api.Call(
                "POST /donors/import?dryRun=true&createRegions=true&region=goa",
                "id,latitude,longitude\nd,18,73"
            )
            .Ok();
        await api.Put("/appeals/preview?dryRun=true", new { recipientId = "bank", actions = 1 }).Ok();
        await api.Call("POST /donors/import", "id,latitude,longitude\nd,north,73")
            .Refused(HttpStatusCode.UnprocessableEntity);
        await api.Put("/appeals/urgent", new { recipientId = "bank", actions = 9 }).Refused(HttpStatusCode.Conflict);
        await api.Put("/regions/pune", new { minAge = 60, maxAge = 20 }).Refused(HttpStatusCode.BadRequest);
        await api.Post("/donors/none/opt-in").Refused(HttpStatusCode.NotFound);
        await api.Get("/donors/none/export").Refused(HttpStatusCode.NotFound);
        await service.Execute("ALTER TABLE regions ADD CHECK (k <> 9)");
        await api.Put("/regions/pune", new { k = 9 }).Refused(HttpStatusCode.InternalServerError);

        Assert.Equal(trail, (await api.Get("/audit")).Text);
    }

    private static byte[] ModelFile(string feature)
    {
        float[] values = [.. Enumerable.Range(0, 400).Select(row => (float)(row % 2))];
        var table = new TrainingTable([feature], values, [.. values.Select(value => 0.1f + (value / 10))]);
        return BoostedTrees.Fit(table, TreeSettings.Paper).ToOnnx();
    }
}
