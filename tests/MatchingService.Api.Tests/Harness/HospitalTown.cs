using System.Text.Json;
using System.Text.Json.Nodes;

namespace MatchingService.Testing;

/// <summary>One service for the tests of appeals and rules. Each has its own region, and sets the clock itself.</summary>
[CollectionDefinition]
public sealed class HospitalTowns : ICollectionFixture<SharedSandbox>;

/// <summary>A region with one hospital at kilometre 0. An id is a name after the region's id.</summary>
internal sealed class HospitalTown(TestService service, string region)
{
    public ApiClient Api => service.Api;

    public string Region => region;

    public string Hospital => Id("hospital");

    /// <param name="settings">The region's, whose policy is <c>max</c> unless given.</param>
    public static async Task<HospitalTown> Open(SharedSandbox sandbox, object settings = null, object hospital = null)
    {
        var town = new HospitalTown(sandbox.Service, $"t{Guid.NewGuid():N}"[..9]);
        await town.SetDay(0);
        await town.PutRegion(settings).Ok();
        await town.PutRecipient("hospital", 0, hospital);
        return town;
    }

    public string Id(string name) => $"{region}-{name}";

    public Task SetDay(int day) => Api.SetDay(TestService.Start.AddDays(day));

    public Task<Answer> PutRegion(object settings) =>
        Api.Put($"/regions/{region}", Merge(new { policy = new { name = "max" } }, settings));

    public Task PutRecipient(string name, double km, object fields = null) =>
        Api.Put($"/recipients/{Id(name)}", Merge(PlaceAt(km), fields)).Ok();

    /// <summary>The donor's turn is on day 0 unless the fields say otherwise.</summary>
    public Task PutDonor(string name, double km = 0, object fields = null) =>
        Api.Put($"/donors/{Id(name)}", Merge(Merge(PlaceAt(km), new { firstDay = Town.Date(0) }), fields)).Ok();

    /// <summary>Donors d0 upward, who live ever further from the hospital.</summary>
    public async Task PutDonors(int count, object fields = null)
    {
        for (var index = 0; index < count; index++)
        {
            await PutDonor($"d{index}", 14.0 * index / count, fields);
        }
    }

    /// <param name="day">Days after <see cref="TestService.Start"/>.</param>
    public Task Gave(string donor, int day, string product = null) =>
        Api.Post(
                "/feedback",
                new
                {
                    donorId = Id(donor),
                    action = "donation",
                    occurredAt = Town.Date(day),
                    product,
                }
            )
            .Ok();

    /// <summary>Why the donor is or is not due, and the first day on which they are.</summary>
    public async Task<(string Reason, int? Day)> WhyNot(string donor)
    {
        var answer = await Api.Get($"/donors/{Id(donor)}/candidates").Ok();
        return (
            answer.Text("reason"),
            answer["nextDueOn"].Deserialize<DateOnly?>()?.DayNumber - TestService.Start.DayNumber
        );
    }

    /// <summary>Runs a day, and names its donors in order of name.</summary>
    public async Task<string[]> Notified(int day) => Names((await Play(day)).Notifications);

    /// <param name="fields">The body. By default it asks the hospital's donors for more than they can bring.</param>
    public Task<Answer> Put(string appeal, object fields = null, string query = "") =>
        Api.Put($"/appeals/{Id(appeal)}{query}", Merge(new { recipientId = Hospital, actions = 100 }, fields));

    public Task<JsonNode> Get(string appeal) => Api.Get($"/appeals/{Id(appeal)}").Ok();

    public Task<List<JsonNode>> Of(string appeal, string query = "") =>
        Api.List($"/notifications?appealId={Id(appeal)}{query}");

    /// <summary>Makes an appeal, and names all its donors in order of name.</summary>
    public async Task<string[]> Ask(string appeal, object fields = null)
    {
        await Put(appeal, fields).Ok();
        return Names(await Of(appeal));
    }

    public async Task<List<JsonNode>> Claim(int limit = 100) =>
        (await Api.Post("/notifications/claim", new { region, limit }).Ok()).Items();

    public Task<Day> Play(int day) => service.Play(day, $"region={region}");

    public string[] Names(IEnumerable<JsonNode> notifications) =>
        [.. notifications.Select(one => one.Text("donorId")[(region.Length + 1)..]).Order(StringComparer.Ordinal)];

    private static JsonObject Merge(object first, object second)
    {
        var merged = JsonSerializer.SerializeToNode(first).AsObject();
        foreach (var (name, value) in JsonSerializer.SerializeToNode(second)?.AsObject() ?? [])
        {
            merged[name] = value?.DeepClone();
        }

        return merged;
    }

    private object PlaceAt(double km) =>
        new
        {
            region,
            latitude = Town.LatitudeAt(km),
            longitude = Town.Longitude,
        };
}
