using System.Diagnostics;
using MatchingService.Benchmarks.Scale;
using static MatchingService.Benchmarks.Limits.LargeFiles;

namespace MatchingService.Benchmarks.Limits;

/// <summary>Each case loads a new service, and gives the calls that are then sent at once.</summary>
internal static class LimitCases
{
    public static readonly DateOnly Today = ReferenceLoad.Start;

    private const string Upload = $"/models?features={Features}";
    private const string Completed = "\"status\":\"completed\"";

    public static (string Name, Func<ApiClient, string, Task<LimitCall[]>> Prepare)[] All =>
        [
            ("previews", (api, _) => PreviewsAsync(api)),
            ("appeals", (api, _) => AppealsAsync(api)),
            ("forest", Only(() => [Post(Upload, Forest(575, 1), 201)])),
            ("forests", Only(() => [Post(Upload, Forest(745, 1), 201), Post(Upload, Forest(745, 2), 201)])),
            ("calendars", (api, _) => CalendarsAsync(api, events: 75_000, rule: "SUMMARY:Blood drive", 200)),
            ("series", (api, _) => CalendarsAsync(api, events: 355, rule: "RRULE:FREQ=DAILY", 200)),
            ("series-refused", (api, _) => CalendarsAsync(api, events: 10_000, rule: "RRULE:FREQ=DAILY", 422)),
            ("lines-refused", Only(() => [Refused("availability", Calendar(1, _ => Repeat("A:b\n", 4_000_000)))])),
            ("cell-refused", Only(() => [Refused("donors", Workbook(Enumerable.Repeat(Repeat("x", 1 << 20), 300)))])),
            (
                "shared-text",
                Only(() =>
                    Times(
                        4,
                        Post("/donors/import", Workbook(["Pune"], Enumerable.Repeat("<si><t>ab</t></si>", 3_700_000)))
                    )
                )
            ),
            (
                "row-refused",
                Only(() =>
                    [
                        Refused("donors", Text("id,city", 1, _ => $"a,{Repeat("x", 300_000_000)}")),
                        Refused("donors", Text([$"[{{\"id\":\"{Repeat("x", 300_000_000)}\"}}]"])),
                    ]
                )
            ),
            (
                "bodies",
                Only(() =>
                    Times(
                        40,
                        Post(
                            "/models/starter/score",
                            new { rows = Times(10_000, Attributes(at => $"donor.a{at}", 45)) }
                        )
                    )
                )
            ),
            ("pages", (api, _) => PagesAsync(api)),
            ("need", (api, _) => NeedAsync(api)),
            ("regions", (_, database) => RegionsAsync(database)),
        ];

    /// <summary>The run is asked for last, and must not wait for the previews.</summary>
    private static async Task<LimitCall[]> PreviewsAsync(ApiClient api)
    {
        await LoadAsync(api);
        await api.Put("/regions/default", new { dailyLimit = 10_000 }).Ok();
        var alone = Stopwatch.StartNew();
        await api.Post("/match/today?dryRun=true").Ok();
        var appeal = new { recipientId = "r1", actions = 100 };
        return
        [
            .. Times(20, Post("/match/today?dryRun=true&modelId=starter", null, 200, Completed)),
            .. Times(10, new LimitCall(HttpMethod.Put, "/appeals/a?dryRun=true", appeal)),
            Post("/regions/default/frontier", null, 202),
            Post("/match/today?wait=600", null, 200, Completed) with
            {
                Delay = TimeSpan.FromSeconds(1),
                MostSeconds = 5 * alone.Elapsed.TotalSeconds,
            },
        ];
    }

    /// <summary>Each asks for the most actions that it may, and so chooses every donor.</summary>
    private static async Task<LimitCall[]> AppealsAsync(ApiClient api)
    {
        await LoadAsync(api);
        var appeal = new
        {
            recipientId = "r1",
            actions = 10_000,
            radiusKm = 200,
        };
        return Times(10, new LimitCall(HttpMethod.Put, "/appeals/a?dryRun=true", appeal));
    }

    private static async Task LoadAsync(ApiClient api)
    {
        await api.Post("/recipients/import", Text(ReferenceLoad.RecipientLines())).Ok();
        await api.Post("/donors/import", Text(ReferenceLoad.DonorLines(200_000))).Ok();
    }

    /// <summary>Two calendars, and the first of them again.</summary>
    private static async Task<LimitCall[]> CalendarsAsync(ApiClient api, int events, string rule, int status)
    {
        await api.Post("/recipients/import", Text("id,latitude,longitude,kind", 1_000, at => $"r{at},18.5,73.8,event"))
            .Ok();
        LimitCall Import(int file) =>
            Post(
                "/availability/import",
                Calendar(events, at =>
                    $"UID:{file}-{at}@calendar.example\nDTSTART:{Today.AddDays(1 + (at / 1_000)):yyyyMMdd}T1{file}0000Z\n"
                    + $"DURATION:PT1H\nX-RECIPIENT-ID:r{at % 1_000}\nX-SLOTS:20\n{rule}"
                ),
                status,
                status == 200 ? "\"rejected\":0" : "which is the limit"
            );
        return [Import(0), Import(1), Import(0)];
    }

    private static async Task<LimitCall[]> PagesAsync(ApiClient api)
    {
        var columns = Attributes(at => $"attributes.a_long_name_{at}", 100);
        var file = Text($"id,latitude,longitude,{string.Join(',', columns.Keys)}", 10_000, at =>
            $"d{at},18.5,73.8,{string.Join(',', columns.Values)}"
        );
        await api.Post("/donors/import", file).Ok();
        return Times(20, new LimitCall(HttpMethod.Get, "/donors?limit=10000", null, 200, "d9999"));
    }

    private static async Task<LimitCall[]> NeedAsync(ApiClient api)
    {
        var file = Text("id,name,latitude,longitude,slots", 2_741, at => $"r{at},Blood bank {at},18.5,73.8,5");
        await api.Post("/recipients/import", file).Ok();
        var last = $"{Today.AddDays(365):O}";
        return Times(2, new LimitCall(HttpMethod.Get, $"/metrics/need?to={last}", null, 200, $"\"date\":\"{last}\""));
    }

    private static async Task<LimitCall[]> RegionsAsync(string database)
    {
        await TestPostgres.Query<int>(
            database,
            """
            INSERT INTO regions SELECT (jsonb_populate_record(r, jsonb_build_object('id', 'g' || n))).*
            FROM regions r, generate_series(1, 9999) n
            """
        );
        return
        [
            Post("/match/today?wait=5", null, 202, "g9999") with
            {
                MostSeconds = 8,
            },
            .. ((string[])["/metrics", "/metrics/regions"]).Select(path => new LimitCall(
                HttpMethod.Get,
                path,
                null,
                200,
                "g1"
            )
            {
                Delay = TimeSpan.FromSeconds(8),
            }),
        ];
    }

    private static Func<ApiClient, string, Task<LimitCall[]>> Only(Func<LimitCall[]> calls) =>
        (_, _) => Task.FromResult(calls());

    private static LimitCall Post(string path, object? body, int status = 200, string words = "") =>
        new(HttpMethod.Post, path, body, status, words);

    private static LimitCall Refused(string kind, byte[] file) =>
        Post($"/{kind}/import", file, 422, "limit") with
        {
            MostSeconds = 10,
        };

    private static T[] Times<T>(int count, T one) => [.. Enumerable.Repeat(one, count)];

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static Dictionary<string, int> Attributes(Func<int, string> name, int count) =>
        Enumerable.Range(0, count).ToDictionary(name);
}
