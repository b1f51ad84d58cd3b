using System.Text.Json.Nodes;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Http;

public class RandomRequestTests
{
    private static readonly string[] Values =
    [
        "null",
        "true",
        "0",
        "1",
        "-1",
        "0.5",
        "90",
        "-180",
        "365",
        "2147483648",
        "1e308",
        "1e-320",
        "-0.0",
        "\"\"",
        "\" \"",
        "\"x\"",
        "\"\\u0000\"",
        "\"\\ud83d\"",
        "\"1900-01-01\"",
        "\"2199-12-31\"",
        "\"0001-01-01\"",
        "\"2026-02-30\"",
        "\"2199-12-31T23:59:59-14:00\"",
        "\"1900-01-01T00:00:00\"",
        "\"2026-03-01T10:00:00+99:00\"",
        "\"23:59\"",
        "\"Asia/Kathmandu\"",
        "\"America\"",
        "\"../UTC\"",
        "\"flexible\"",
        "\"nadaplp\"",
        "\"1/D\"",
        "\"Oh\"",
        "[]",
        "[null]",
        "[[]]",
        "{}",
        "{\"\":1}",
        "{\"a\":1e38}",
        $"\"{new string('é', 3_000)}\"",
    ];

    [Fact]
    public async Task No_mutation_of_a_good_request_gives_a_500_or_breaks_the_next_run()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.AddRecipient("r");
        await service.Api.AddDonor("d");
        var id = (await service.Api.MatchToday()).Notifications[0].Text("id");
        var place = $""" "latitude": 18.5, "longitude": {Town.Longitude}, "region": "default", "attributes": null """;
        (string Method, string Path, string Body)[] requests =
        [
            (
                "PUT",
                "/regions/default",
                """{"timeZone":"UTC","runAt":"06:00","k":1,"radiusKm":15,"timing":"fixed","periodDays":5,"donationIntervalDays":0,"policy":{"name":"priced","gamma":1,"alpha":null}}"""
            ),
            (
                "PUT",
                "/donors/#",
                $$"""{{{place}},"bloodType":"O+","optedIn":true,"firstDay":null,"lastDonatedOn":null,"pausedUntil":null,"age":30,"city":"a","friendCount":1,"joinedOn":null}"""
            ),
            ("PUT", "/recipients/#", $$"""{{{place}},"name":"a","kind":"static","bloodTypes":["AB+"],"priority":1}"""),
            ("PUT", "/recipients/r/availability", """[{"date":"2026-03-03","probability":0.5,"available":true}]"""),
            (
                "POST",
                "/feedback",
                $$"""[{"notificationId":"{{id}}","action":"donation","occurredAt":"2026-03-02T10:00:00"}]"""
            ),
            ("POST", "/notifications/claim", """{"limit":1,"leaseSeconds":1,"region":"default"}"""),
            ("POST", "/notifications/ack", $$"""[{"id":"{{id}}","status":"sent"}]"""),
            (
                "PUT",
                "/experiments/e#",
                """{"region":"default","from":"2027-01-01","to":"2027-01-02","arms":[{"name":"a","share":0.5,"policy":{"name":"rand"}},{"name":"b","share":0.5,"policy":{"name":"max"}}]}"""
            ),
        ];
        var random = new Random(1);
        var accepted = 0;

        for (var trial = 1; trial <= 1_200; trial++)
        {
            var (method, path, good) = requests[random.Next(requests.Length)];
            var body = Mutate(good, random);
            var answer = await service.Api.Send(HttpMethod.Parse(method), path.Replace("#", $"{trial % 40}"), body);
            Assert.True((int)answer.Status < 500, $"{method} {path} {body}");
            accepted += answer.Response.IsSuccessStatusCode ? 1 : 0;
            if (trial % 200 == 0)
            {
                await service.Play(trial / 200);
                await service.Api.Get("/metrics/fairness").Ok();
            }
        }

        Assert.InRange(accepted, 50, 600);
    }

    [Fact]
    public async Task No_value_of_any_query_parameter_gives_a_500()
    {
        await using var service = await TestService.Sandbox();
        var description = await service.Api.Get("/swagger/v1/swagger.json").Ok();
        var urls = description["paths"]
            .AsObject()
            .SelectMany(path =>
                (path.Value["get"]?["parameters"]?.AsArray() ?? []).Select(parameter =>
                    (Path: path.Key, Name: parameter.Text("name"))
                )
            )
            .ToList();
        var random = new Random(2);

        Assert.NotEmpty(urls);
        foreach (var (path, name) in urls)
        {
            foreach (var value in random.GetItems(Values[..^1], 8))
            {
                var text =
                    name == "cursor"
                        ? System.Buffers.Text.Base64Url.EncodeToString(System.Text.Encoding.UTF8.GetBytes(value))
                        : Uri.EscapeDataString(value.Trim('"'));
                var url =
                    name == "id" ? path.Replace("{id}", text) : $"{path.Replace("{id}", "default")}?{name}={text}";
                Assert.True((int)(await service.Api.Get(url)).Status < 500, url);
            }
        }
    }

    private static string Mutate(string good, Random random)
    {
        if (random.Next(10) == 0)
        {
            return good[..random.Next(good.Length)];
        }

        static IEnumerable<(JsonObject Owner, string Name)> Fields(JsonNode node) =>
            node switch
            {
                JsonObject fields => fields.SelectMany(field => Fields(field.Value).Prepend((fields, field.Key))),
                JsonArray items => items.SelectMany(Fields),
                _ => [],
            };
        var root = JsonNode.Parse(good);
        var (owner, name) = random.GetItems(Fields(root).ToArray(), 1)[0];
        owner[name] = "@";
        return root!.ToJsonString().Replace("\"@\"", Values[random.Next(Values.Length)]);
    }
}
