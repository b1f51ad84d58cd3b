using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using MatchingService.Api.Host;

namespace MatchingService.Api.Tests.Releases;

/// <summary>The second promise: what users stored with a release opens whole, and runs on.</summary>
public class StoredDatabaseTests
{
    public static MatrixTheoryData<string, bool> Databases => new(Release.Names, [false, true]);

    [Theory]
    [MemberData(nameof(Databases))]
    public async Task It_gives_the_answers_that_the_release_gave(string release, bool large)
    {
        var stored = new StoredDatabase(release, large);

        // With no workers, the queued jobs change nothing.
        await using var service = await StoredDatabase.Serve(await stored.Restore(), ProcessRole.Api);

        var released = stored.Answers();
        var differences = new List<string>();
        var cancelled = await service.Api.List("/notifications?status=cancelled");
        foreach (var (route, answer) in released["reads"].AsObject())
        {
            var comparison = new AnswerComparison(path => Corrections.Cover(release, route, path));
            differences.AddRange(
                comparison
                    .Differences(
                        InOneOrder(route, Corrections.WithoutBookedOut(route, answer, cancelled)),
                        InOneOrder(route, await service.Api.Get(route).Ok())
                    )
                    .Take(5)
                    .Select(found => $"{route} {found}")
            );
        }

        ReleaseAssert.Unbroken(differences);

        // A spreadsheet may read the columns by position, so new ones come last.
        Assert.StartsWith(
            released.Text("exportHeader").TrimStart('\uFEFF'),
            (await service.Api.Get("/notifications/export")).Text.TrimStart('\uFEFF'),
            StringComparison.Ordinal
        );
        if (!large)
        {
            await AssertKeysKeepTheirRoles(service, new Release(release).Json("keys.json"));
        }
    }

    [Theory]
    [MemberData(nameof(Databases))]
    public async Task It_goes_on_to_notify_the_donors_that_the_release_would_have(string release, bool large)
    {
        var stored = new StoredDatabase(release, large);
        await using var service = await StoredDatabase.Serve(await stored.Restore());
        var released = stored.Answers();

        Assert.Contains(released.Items("erased"), erased => !(bool)erased["answer"]["optedIn"]);
        foreach (var erased in released.Items("erased"))
        {
            var returned = await service.Api.Put($"/donors/{erased["id"]}", erased["body"]).Ok();
            ReleaseAssert.Unbroken(new AnswerComparison(_ => false).Differences(erased["answer"], returned));
        }

        var notified = new List<JsonNode>();
        foreach (var expected in released.Items("days"))
        {
            await service.Api.Put("/sandbox/clock", new { now = $"{expected["date"]}T09:00:00Z" }).Ok();
            var day = await service.Api.MatchToday();
            notified.AddRange(day.Notifications.Where(notification => DateOf(notification) > LastStoredDay(released)));
            foreach (var run in expected.Items("runs"))
            {
                AssertSameRun(run, expected.Items("notifications"), day);
            }
        }

        AssertBarsHold(released, notified);
    }

    // A donor's candidates are listed by weight, which Corrections may let differ.
    private static JsonNode InOneOrder(string route, JsonNode answer)
    {
        if (route.EndsWith("/candidates", StringComparison.Ordinal))
        {
            answer["items"] = new JsonArray([
                .. answer.Items().OrderBy(item => item.Text("recipientId")).Select(item => item.DeepClone()),
            ]);
        }

        return answer;
    }

    private static void AssertSameRun(JsonNode expected, List<JsonNode> expectedNotifications, Day day)
    {
        var region = expected.Text("region");
        var run = day.Runs.Single(run => run.Text("region") == region);
        Assert.Equal(expected.Text("modelId"), run.Text("modelId"));

        // A plan that is solved again starts on another day.
        var policy = expected["policy"].Text("name");
        if (policy is "nadaplp" or "nadapopt" or "adaptmatch")
        {
            Assert.True(
                JsonNode.DeepEquals(expected["plan"]["from"], run["plan"]["from"]),
                $"The plan of {region} was dropped."
            );
        }

        // Later releases may choose better places. Only a stored plan, played as it is, settles the place.
        var placeIsSettled = policy is "nadaplp" or "nadapopt";
        IEnumerable<string> Choices(List<JsonNode> notifications) =>
            notifications
                .Where(one => one.Text("region") == region)
                .Select(one => $"{one["donorId"]} {one["arm"]} {(placeIsSettled ? one["recipientId"] : null)}")
                .Order(StringComparer.Ordinal);

        if (region != Corrections.RegionWithAppointments)
        {
            Assert.Equal(Choices(expectedNotifications), Choices(day.Notifications));
        }
    }

    // These rules are checked against the stored history too, so that they do not rest on the release being right.
    private static void AssertBarsHold(JsonNode released, List<JsonNode> notified)
    {
        var donors = Stored(released, "donors")
            .Concat(released.Items("erased").Select(erased => erased["answer"]))
            .ToDictionary(donor => donor.Text("id"));
        var gaps = Stored(released, "regions").ToDictionary(region => region.Text("id"), region => region.Count("k"));
        var history = Stored(released, "notifications").ToLookup(notification => notification.Text("donorId"));

        Assert.Contains(notified, notification => notification["arm"] is not null);
        foreach (var notifications in notified.GroupBy(notification => notification.Text("donorId")))
        {
            var donor = donors[notifications.Key];
            Assert.True((bool)donor["optedIn"], $"{notifications.Key} had opted out.");

            var last = DateOf(donor, "lastNotifiedOn");
            foreach (var notification in notifications)
            {
                Assert.False(
                    DateOf(notification) < last?.AddDays(gaps[donor.Text("region")]),
                    $"{notifications.Key} was notified within K days."
                );
                last = DateOf(notification);
            }

            var arms = notifications.Where(notification => notification["arm"] is not null);
            Assert.All(arms, notification =>
                Assert.All(history[notifications.Key], earlier =>
                    Assert.Equal(earlier.Text("arm"), notification.Text("arm"))
                )
            );
        }
    }

    private static async Task AssertKeysKeepTheirRoles(TestService service, JsonNode keys)
    {
        using var viewer = new ApiClient(service.Url, keys.Text("viewer"));
        using var pipeline = new ApiClient(service.Url, keys.Text("pipeline"));
        using var revoked = new ApiClient(service.Url, keys.Text("revoked"));

        Assert.Equal(HttpStatusCode.OK, (await viewer.Get("/metrics/actions")).Status);
        Assert.Equal(HttpStatusCode.Forbidden, (await viewer.Get("/donors")).Status);
        Assert.Equal(HttpStatusCode.OK, (await pipeline.Get("/donors")).Status);
        Assert.Equal(HttpStatusCode.Unauthorized, (await revoked.Get("/regions")).Status);
        if (keys.Text("limited") is { } secret)
        {
            using var limited = new ApiClient(service.Url, secret);
            Assert.Equal("need", Assert.Single(await limited.List("/regions")).Text("id"));
        }
    }

    private static List<JsonNode> Stored(JsonNode released, string list) =>
        released["reads"][$"/{list}?limit=10000"].Items();

    private static DateOnly? LastStoredDay(JsonNode released) =>
        Stored(released, "match/runs").Where(run => run.Text("status") == "completed").Max(run => DateOf(run));

    private static DateOnly? DateOf(JsonNode record, string field = "date") =>
        record.Text(field) is { } date ? DateOnly.Parse(date, CultureInfo.InvariantCulture) : null;
}
