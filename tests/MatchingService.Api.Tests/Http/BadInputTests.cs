using System.Net;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Http;

public class BadInputTests(SharedSandbox sandbox) : IClassFixture<SharedSandbox>
{
    private const string Id = "00000000-0000-0000-0000-000000000001";

    [Theory]
    [InlineData("PUT /donors/x", """{"latitude": 1, """, "body is not valid JSON at line 1")]
    [InlineData("PUT /donors/x", "", "body is required")]
    [InlineData("PUT /donors/x", "null", "body is required")]
    [InlineData("PUT /donors/x", "[]", "body must be an object")]
    [InlineData("PUT /donors/x", """{"latitude": 91, "longitude": 0}""", "latitude must be from -90 to 90, not 91")]
    [InlineData("PUT /donors/x", """{"latitude": "north", "longitude": 0}""", "latitude must be a number")]
    [InlineData("PUT /donors/x", """{"latitude": 1e999, "longitude": 0}""", "latitude must be")]
    [InlineData("PUT /donors/x", """{"latitude": 1}""", "longitude is required")]
    [InlineData("PUT /donors/x", """{"latitude": 1, "latitude": 2, "longitude": 0}""", "latitude is given twice")]
    [InlineData(
        "PUT /donors/x",
        """{"latitude": 1, "longitude": 0, "optedOut": true}""",
        "optedOut is not a known field"
    )]
    [InlineData(
        "PUT /donors/x",
        """{"latitude": 1, "longitude": 0, "optedIn": "no"}""",
        "optedIn must be true or false"
    )]
    [InlineData(
        "PUT /donors/x",
        """{"latitude": 1, "longitude": 0, "bloodType": "C+"}""",
        "bloodType must be a blood group"
    )]
    [InlineData(
        "PUT /donors/x",
        """{"latitude": 1, "longitude": 0, "firstDay": "03/04/2026"}""",
        "firstDay must be a date"
    )]
    [InlineData(
        "PUT /donors/x",
        """{"latitude": 1, "longitude": 0, "joinedOn": "9999-12-31"}""",
        "joinedOn must be a date"
    )]
    [InlineData("PUT /donors/x", """{"latitude": 1, "longitude": 0, "city": "a\u0000"}""", "city must not hold a NUL")]
    [InlineData("PUT /donors/x", """{"latitude": 1, "longitude": 0, "city": "\ud800"}""", "city must be valid text")]
    [InlineData(
        "PUT /donors/x",
        """{"latitude": 1, "longitude": 0, "attributes": {"a": "b"}}""",
        "attributes.a must be a number"
    )]
    [InlineData("PUT /donors/x", """{"latitude": 1, "longitude": 0, "region": "nowhere"}""", "there is no 'nowhere'")]
    [InlineData("PUT /donors/x%20", """{"latitude": 1, "longitude": 0}""", "id must not start or end with white space")]
    [InlineData(
        "PUT /recipients/x",
        """{"latitude": 1, "longitude": 0, "kind": "van"}""",
        "kind must be one of static, event"
    )]
    [InlineData("PUT /recipients/x", """{"latitude": 1, "longitude": 0, "priority": 0}""", "priority must be from")]
    [InlineData(
        "PUT /recipients/r/availability",
        """[{"date": "2026-03-01", "probability": 1.1}]""",
        "[0].probability must be from 0 to 1"
    )]
    [InlineData("PUT /recipients/r/availability", "[null]", "must not hold null")]
    [InlineData("PUT /recipients/r/availability", """{"date": "2026-03-01"}""", "body must be an array")]
    [InlineData("PUT /regions/x", """{"k": 0}""", "k must be from 1 to 365, not 0")]
    [InlineData("PUT /regions/x", """{"k": 1.5}""", "k must be a whole number")]
    [InlineData("PUT /regions/x", """{"timeZone": "Mars/Olympus"}""", "'Mars/Olympus' is not one")]
    [InlineData("PUT /regions/x", """{"timeZone": "localtime"}""", "timeZone must be an IANA")]
    [InlineData("PUT /regions/x", """{"policy": {"name": null}}""", "policy.name must be one of")]
    [InlineData("PUT /regions/x", """{"runAt": "25:00"}""", "runAt must be a time of day")]
    [InlineData("PUT /regions/x", """{"policy": {"name": "best"}}""", "policy.name must be one of rand, max")]
    [InlineData("PUT /regions/x", """{"policy": {"name": "opt"}}""", "only in the simulator")]
    [InlineData("PUT /regions/x", """{"policy": {"gamma": 1}}""", "policy.name is required")]
    [InlineData(
        "PUT /regions/x",
        """{"policy": {"name": "priced", "gamma": 1.2}}""",
        "policy.gamma must be from 0 to 1"
    )]
    [InlineData(
        "PUT /regions/x",
        """{"policy": {"name": "nadaplp", "alpha": 2}}""",
        "policy.alpha must be a number above 0"
    )]
    [InlineData("PUT /regions/x", """{"policy": {"name": "max", "fairness": "floor"}}""", "belongs to priced")]
    [InlineData("PUT /regions/x", """{"timing": "flexible", "policy": {"name": "adaptmatch"}}""", "fixed timing only")]
    [InlineData("POST /feedback", """{"notificationId": "n1", "action": "call"}""", "notificationId must be an id")]
    [InlineData(
        "POST /feedback",
        $$"""[{"notificationId": "{{Id}}", "action": "wave"}]""",
        "[0].action must be one of"
    )]
    [InlineData(
        "POST /feedback",
        $$"""{"notificationId": "{{Id}}", "action": "call", "occurredAt": "noon"}""",
        "occurredAt must be an instant"
    )]
    [InlineData("POST /feedback", "[[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]", "nested more than 16")]
    [InlineData("POST /notifications/claim", """{"limit": 10001}""", "limit must be from 1 to 10000")]
    [InlineData(
        "POST /match/today?dry_run=true",
        null,
        "dry_run is not a known query parameter: this route takes region, date, wait, dryRun, modelId, limit"
    )]
    [InlineData("POST /match/today?dryRun=yes", null, "dryRun must be true or false")]
    [InlineData("POST /match/today?wait=NaN", null, "wait must be from 0 to 600")]
    [InlineData("POST /match/today?region=nowhere", null, "there is no 'nowhere'")]
    [InlineData("GET /notifications?date=03/04/2026", null, "date must be a date")]
    [InlineData("GET /notifications?status=lost", null, "status must be one of")]
    [InlineData("GET /notifications?limit=many", null, "limit must be a whole number")]
    [InlineData("GET /notifications?cursor=abc", null, "cursor is not one")]
    [InlineData("GET /notifications?donorId=%00", null, "donorId must not hold a NUL")]
    [InlineData("GET /metrics/fairness?from=2026-03-02&to=2026-03-01", null, "from must not be after to")]
    public async Task Bad_input_is_a_400_that_names_the_field_and_the_cause_and_stores_nothing(
        string request,
        string? body,
        string detail
    )
    {
        var parts = request.Split(' ');

        await sandbox.Api.Send(HttpMethod.Parse(parts[0]), parts[1], body).Refused(HttpStatusCode.BadRequest, detail);

        Assert.Equal(
            [0L],
            await sandbox.Service.Query<long>(
                "SELECT count(*) FROM (SELECT id FROM donors UNION SELECT id FROM recipients UNION SELECT id FROM regions UNION SELECT 'x' FROM runs) AS ids WHERE id LIKE 'x%'"
            )
        );
    }

    [Fact]
    public async Task Limits_and_wrong_routes_are_explained()
    {
        using var form = new FormUrlEncodedContent([]);
        using var huge = new HttpRequestMessage(HttpMethod.Post, "/feedback")
        {
            Content = new StringContent(new string(' ', 9 << 20), null, "application/json"),
            Headers = { ExpectContinue = true },
        };

        await sandbox
            .Api.Put("/donors/y", form)
            .Refused(HttpStatusCode.UnsupportedMediaType, "Content-Type: application/json");
        await sandbox.Api.Get("/nothing").Refused(HttpStatusCode.NotFound, "/swagger");
        await sandbox.Api.Get("/match/today").Refused(HttpStatusCode.MethodNotAllowed, "GET");
        await sandbox
            .Api.Post("/notifications/ack", Enumerable.Repeat(new { id = Id, status = "sent" }, 10_001))
            .Refused(HttpStatusCode.BadRequest, "at most 10000 items");
        using var refused = await sandbox.Api.Http.SendAsync(huge);
        await Task.FromResult(new Answer(refused, await refused.Content.ReadAsStringAsync()))
            .Refused(HttpStatusCode.RequestEntityTooLarge, "8388608 bytes");
    }

    [Theory]
    [InlineData("/donors/d")]
    [InlineData("/recipients/r")]
    [InlineData("/regions/default")]
    public async Task What_is_read_can_be_put_back(string path)
    {
        var read = await sandbox.Api.Get(path);

        var written = await sandbox.Api.Put(path, read.Text);

        Assert.Equal((HttpStatusCode.OK, read.Text), (written.Status, written.Text));
    }

    [Theory]
    [InlineData("BB/12")]
    [InlineData("BB%2F12")]
    [InlineData("007")]
    [InlineData("'; DROP TABLE donors; --")]
    [InlineData("दाता 🩸?#\\")]
    public async Task An_id_stays_the_text_it_was(string id)
    {
        var path = $"/donors/{Uri.EscapeDataString(id)}";

        var created = await sandbox.Api.Put(path, new { latitude = 0, longitude = 0 });

        Assert.Equal(
            (HttpStatusCode.Created, path),
            (created.Status, created.Response.Headers.Location!.OriginalString)
        );
        Assert.Equal(id, (await sandbox.Api.Post($"{path}/opt-out").Ok()).Text("id"));
        Assert.Single(await sandbox.Api.List("/donors?limit=1"), donor => donor.Text("id") == id);
    }
}
