using System.Text.RegularExpressions;

namespace MatchingService.Api.Tests.Access;

/// <summary>
/// The routes that a key with regions may call, each with requests that try every way in. In a request, <c>@</c> stands
/// for a region's name, and <c>#run</c> and <c>#note</c> for its run and a notification. The key's region is "own".
/// </summary>
internal static class ScopeProbes
{
    private const string Place = """ "latitude": 18.5, "longitude": 73.85 """;

    private const string Trial = """
        "from": "2027-01-01", "to": "2027-01-02", "salt": "s", "arms": [
        {"name": "a", "share": 0.5, "policy": {"name": "rand"}}, {"name": "b", "share": 0.5, "policy": {"name": "max"}}]
        """;

    public static IReadOnlyList<Probe> All { get; } =
    [
        new("GET /keys/self"),
        new("GET /regions"),
        new("GET /regions/@"),
        new("GET /regions/@/stock"),
        new("GET /regions/@/holidays"),
        .. Lists("/flows"),
        .. Reports("/metrics/supply"),
        new("GET /regions/@/frontier"),
        .. Lists("/donors", "/recipients", "/appeals", "/experiments", "/feedback", "/match/runs"),
        .. Lists("/notifications", "/notifications/export", "/models/training-rows"),
        .. Lists("/metrics/actions", "/metrics/calibration"),
        .. Reports("/metrics/fairness", "/metrics/need", "/metrics/reach", "/metrics/appeals"),
        .. Reports("/metrics/impact"),
        new("GET /metrics/regions"),
        new("GET /donors/@-donor"),
        new("GET /donors/@-donor/candidates"),
        new("GET /donors/@-donor/export"),
        new("GET /donors/@-erased/export"),
        new("GET /recipients/@-bank"),
        new("GET /recipients/@-bank/availability"),
        new("GET /availability/forecast?recipientId=@-bank&date=2026-03-09&slots=5"),
        new("GET /availability/forecast?region=@&latitude=18.5&longitude=73.85&date=2026-03-09&slots=5"),
        new("GET /appeals/@-appeal"),
        new("GET /appeals?recipientId=@-bank"),
        new("GET /experiments/@-trial"),
        new("GET /experiments/@-trial/report"),
        new("GET /match/runs/#run"),
        new("GET /feedback?donorId=@-donor"),
        new("GET /feedback?notificationId=#note"),
        .. NotificationFilters("/notifications"),
        .. NotificationFilters("/notifications/export"),
        new("GET /notifications?cursor=#cursor"),
        new("POST /match/today"),
        new("POST /match/today?dryRun=true&modelId=starter") { Varies = true },
        new("POST /match/today?region=@"),
        new("POST /notifications/claim", "{}"),
        new("POST /notifications/claim", """{"region": "@"}"""),
        new("POST /notifications/ack", """[{"id": "#note", "status": "sent"}]"""),
        .. Lists("/follow-ups"),
        new("GET /follow-ups?donorId=@-reminded"),
        new("GET /follow-ups?recipientId=@-bank"),
        new("POST /follow-ups/claim", "{}"),
        new("POST /follow-ups/claim", """{"region": "@"}"""),
        new("POST /follow-ups/ack", """[{"id": "#followUp", "status": "sent"}]"""),
        new("POST /feedback", """{"notificationId": "#note", "action": "share"}"""),
        new("POST /feedback", """{"donorId": "@-donor", "action": "donation"}"""),
        new("POST /feedback", """{"donorId": "@-erased", "action": "donation"}"""),
        new("POST /feedback", """{"notificationId": "#ownErasedNote", "donorId": "@-spare", "action": "donation"}"""),
        new("POST /feedback/import?onError=skip", "notificationId,action\n#note,reminder"),
        new("POST /feedback/import?onError=skip&action=donation", "donorId,date\n@-donor,2026-03-01"),
        new("POST /feedback/import?onError=skip&action=donation", "donorId,date\n@-DONOR,2026-03-01"),
        new("DELETE /feedback?action=call&notificationId=#note"),
        new("DELETE /feedback?action=donation&donorId=@-donor&date=2026-03-02"),
        new("POST /feedback", """{"donorId": "own-donor", "action": "call", "recipientId": "@-bank"}"""),
        .. Lists("/bookings", "/metrics/visits"),
        new("GET /metrics/visits?recipientId=@-bank"),
        new("GET /bookings?donorId=@-barred"),
        new("GET /bookings?recipientId=@-bank"),
        new("GET /bookings/@-booking"),
        new("PUT /bookings/new", Booking("@-barred", "own-bank")),
        new("PUT /bookings/another", Booking("own-barred", "@-bank")),
        new("PUT /bookings/another", Booking("@-erased", "own-bank")),
        new("PUT /bookings/@-booking", Booking("own-barred", "own-bank")) { TakesId = true },
        new("POST /bookings/import?onError=skip", "id,donor,site,date\nlisted,@-barred,own-bank,2026-03-05"),
        new("POST /bookings/import?onError=skip", "id,donor,site,date\nlisted,own-barred,@-bank,2026-03-05"),
        new("POST /bookings/import?onError=skip", "id,donor,site,date\n@-booking,own-barred,own-bank,2026-03-06")
        {
            TakesId = true,
        },
        new("DELETE /bookings/@-booking"),
        new("PUT /regions/@", """{"k": 3}"""),
        new("PUT /regions/@/stock", """[{"bloodType": "A+", "days": 9}]"""),
        new("POST /regions/@/frontier"),
        new("POST /stock/import?onError=skip", "region,bloodType,days\n@,B+,1"),
        new("POST /stock/import?region=@", "bloodType,days\nB+,2"),
        new("PUT /regions/@/holidays", """[{"date": "2026-05-01"}]"""),
        new("POST /holidays/import?onError=skip", "region,date\n@,2026-05-02"),
        new("POST /holidays/import?region=@", "date\n2026-05-03"),
        new("POST /flows/import?onError=skip", "region,date,bloodType,issued\n@,2026-02-02,B+,1"),
        new("POST /flows/import?region=@", "date,bloodType,issued\n2026-02-03,B+,2"),
        .. Places("donors", "donor"),
        new("PUT /donors/@-erased", $$"""{{{Place}}, "region": "own"}""") { TakesId = true },
        new("POST /donors/import?onError=skip", "id,optedOut\n@-spare,yes") { TakesId = true },
        new("POST /donors/import?onError=skip", "id,optedOut,age\n@-spare,yes,old") { TakesId = true, IsBad = true },
        new("POST /donors/import?onError=skip", "id,optedOut\n@-gone,yes") { TakesId = true },
        new("POST /donors/import?onError=skip", "id,optedOut,region\n@-unheard,yes,@") { IsBad = true },
        new("POST /donors/import?dryRun=true", "id,optedOut\n@-DONOR,yes"),
        new("POST /donors/import?dryRun=true&region=own", "id,latitude,longitude\n@-GONE,18,73") { IsBad = true },
        new("POST /donors/@-donor/opt-out") { TakesId = true },
        new("POST /donors/@-gone/opt-out") { TakesId = true },
        new("POST /donors/@-barred/opt-in"),
        new("DELETE /donors/@-spare"),
        .. Places("recipients", "bank"),
        new("POST /recipients/import?dryRun=true&region=own", "id,latitude,longitude\n@-BANK,18,73"),
        new("POST /recipients/import?onError=skip", "id,retired,priority\n@-closing,yes,high")
        {
            TakesId = true,
            IsBad = true,
        },
        new("PUT /recipients/@-bank/availability", """[{"date": "2026-03-09", "available": false}]"""),
        new("POST /availability/import?onError=skip", "recipientId,date,available\n@-bank,2026-03-10,no"),
        new("POST /availability/import?recipientId=@-bank", "date,available\n2026-03-11,no"),
        new("DELETE /recipients/@-closing"),
        new("PUT /appeals/another", """{"recipientId": "@-bank", "actions": 1}"""),
        new("PUT /appeals/@-appeal", """{"recipientId": "own-bank", "actions": 2}""") { TakesId = true },
        new("POST /appeals/@-appeal/close"),
        new("PUT /experiments/another", $$"""{"region": "@", {{Trial.Replace("2027", "2028")}}}"""),
        new("PUT /experiments/@-later", $$"""{"region": "own", {{Trial}}}""") { TakesId = true },
        new("POST /experiments/@-trial/stop"),
    ];

    /// <summary>Whether a key with regions may call a route, written as <see cref="Probe.Route"/> is.</summary>
    public static bool Cover(string route) => All.Any(probe => probe.Route == route);

    private static string Booking(string donor, string site) =>
        $$"""{"donorId": "{{donor}}", "recipientId": "{{site}}", "date": "2026-03-02", "status": "donated"}""";

    private static IEnumerable<Probe> Lists(params string[] paths) =>
        paths.SelectMany(path => new Probe[] { new($"GET {path}"), new($"GET {path}?region=@") });

    private static IEnumerable<Probe> Reports(params string[] paths) =>
        paths.Select(path => new Probe($"GET {path}?region=@"));

    private static Probe[] NotificationFilters(string path) =>
        [
            new($"GET {path}?donorId=@-donor"),
            new($"GET {path}?recipientId=@-bank"),
            new($"GET {path}?appealId=@-appeal"),
        ];

    // A new record elsewhere, one's own record moved away, and another region's moved here.
    private static Probe[] Places(string path, string name) =>
        [
            new($"PUT /{path}/new", $$"""{{{Place}}, "region": "@"}"""),
            new($"PUT /{path}/own-{name}", $$"""{{{Place}}, "region": "@"}"""),
            new($"PUT /{path}/@-{name}", $$"""{{{Place}}, "region": "own"}""") { TakesId = true },
            new($"POST /{path}/import?region=@", "id,latitude,longitude\nlisted,18,73"),
            new($"POST /{path}/import?onError=skip", $"id,region,latitude,longitude\nown-{name},@,18.5,73.85"),
            new($"POST /{path}/import?onError=skip", $"id,region,latitude,longitude\n@-{name},own,18.5,73.85")
            {
                TakesId = true,
            },
        ];
}

/// <param name="Body">JSON, or the text of a file.</param>
internal sealed record Probe(string Request, string? Body = null)
{
    /// <summary>It would create the record if no region had its id, so its refusal shows the id is in use.</summary>
    public bool TakesId { get; init; }

    /// <summary>Its row is rejected in the key's own region too.</summary>
    public bool IsBad { get; init; }

    /// <summary>Its answer holds new ids or timings at each call.</summary>
    public bool Varies { get; init; }

    public bool NamesRegion => $"{Request}{Body}".AsSpan().ContainsAny('@', '#');

    /// <summary>The method and the path, with <c>x</c> for the id.</summary>
    public string Route => Regex.Replace(Request.Split('?')[0], @"/([@#][^/]*|own-\w+|new|another)", "/x");

    public override string ToString() => $"{Request} {Body?.ReplaceLineEndings(" / ")}";
}
