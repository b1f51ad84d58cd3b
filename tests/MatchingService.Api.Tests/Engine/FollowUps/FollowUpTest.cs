using System.Text;
using System.Text.Json.Nodes;
using MatchingService.Api.Tests.Harness;

namespace MatchingService.Api.Tests.Engine.FollowUps;

/// <summary>
/// A region for each test, whose invitations of day 0 are for day 3. It has the event "camp", which is open on days 3
/// to 5, and the permanent "bank", which is too far for any invitation. Ids start with the region's.
/// </summary>
public abstract class FollowUpTest(SharedSandbox sandbox) : IAsyncLifetime
{
    private static int regions;

    internal TestService Service => sandbox.Service;

    internal ApiClient Api => sandbox.Api;

    protected string Region { get; } = $"f{Interlocked.Increment(ref regions)}";

    protected string Camp => Id("camp");

    protected string Bank => Id("bank");

    public async ValueTask InitializeAsync()
    {
        await Api.SetDay(TestService.Start);
        await Settings(new { noticeDays = 3, policy = new { name = "max" } });
        await Api.AddRecipient(Camp, region: Region, kind: "event");
        await Api.AddRecipient(Bank, km: 100, region: Region);
        await Put(
                Camp,
                new
                {
                    date = Town.Date(3),
                    until = Town.Date(5),
                    available = true,
                }
            )
            .Ok();
    }

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    protected string Id(string name) => $"{Region}-{name}";

    protected Task<JsonNode> Settings(object body) => Api.Put($"/regions/{Region}", body).Ok();

    protected Task SetClock(int day, string time = "12:00") =>
        Api.Put("/sandbox/clock", new { now = $"{Town.Date(day)}T{time}:00Z" }).Ok();

    internal Task<Answer> Import(string what, string text) =>
        Api.Post(what, Encoding.UTF8.GetBytes(text.Replace("@", $"{Region}-")));

    protected Task AddDonors(int count) =>
        Import(
                $"/donors/import?region={Region}",
                "id,latitude,longitude,firstDay,bloodType,categories.language\n"
                    + string.Concat(
                        Enumerable.Range(0, count).Select(at => $"@d{at},18.5,{Town.Longitude},{Town.Date(0)},O-,mr\n")
                    )
            )
            .Ok();

    /// <summary>Runs the day as the schedule does, so that nobody has seen its notifications.</summary>
    protected Task Run() => DirectRuns.Today(Service.Services, $"region={Region}");

    protected async Task<List<JsonNode>> ClaimInvitations(int limit = 1_000) =>
        (await Api.Post("/notifications/claim", new { region = Region, limit }).Ok()).Items();

    protected async Task Invite(int donors = 1)
    {
        await AddDonors(donors);
        await Run();
        await Api.Ack(await ClaimInvitations(), "sent");
    }

    internal Task<Answer> Put(string recipient, params object[] entries) =>
        Api.Put($"/recipients/{recipient}/availability", entries);

    protected Task Open(int day) => Put(Camp, new { date = Town.Date(day), available = true }).Ok();

    protected Task Close(int day, int? to = null) =>
        Put(
                Camp,
                new
                {
                    date = Town.Date(day),
                    available = false,
                    movedTo = to is { } other ? new { date = Town.Date(other) } : null,
                }
            )
            .Ok();

    protected Task Book(int day, string status = "booked", string at = "camp", string id = "b", string donor = "d0") =>
        Api.Put(
                $"/bookings/{Id(id)}",
                new
                {
                    donorId = Id(donor),
                    recipientId = Id(at),
                    date = Town.Date(day),
                    status,
                }
            )
            .Ok();

    protected async Task<List<JsonNode>> Claim(int limit = 1_000) =>
        (await Api.Post("/follow-ups/claim", new { region = Region, limit }).Ok()).Items();

    protected Task<JsonNode> Ack(IEnumerable<JsonNode> items, string status = "sent", string reason = null) =>
        Api.Post(
                "/follow-ups/ack",
                items.Select(item => new
                {
                    id = item.Text("id"),
                    status,
                    reason,
                })
            )
            .Ok();

    /// <summary>Claims and acks all that waits.</summary>
    /// <returns>Such as "moved camp 3 to camp 4".</returns>
    protected async Task<string> Send()
    {
        var items = await Claim();
        await Ack(items);
        return string.Join(", ", items.Select(Describe));
    }

    protected string Describe(JsonNode item) =>
        $"{item.Text("kind")} {Describe(item, "visitDate")}"
        + ((item["movedTo"] ?? item["nextVisit"]) is { } other ? $" to {Describe(other, "date")}" : "");

    private string Describe(JsonNode visit, string date) =>
        $"{visit.Text("recipientId")[(Region.Length + 1)..]} {((DateTime)visit[date] - TestService.Start.ToDateTime(default)).Days}";
}
