using MatchingService.Benchmarks.Limits;
using static MatchingService.Benchmarks.Breadth.Inputs;

namespace MatchingService.Benchmarks.Breadth;

/// <summary>Every route has a case here. Reads come first, and what changes the world most comes last.</summary>
internal static class RouteCases
{
    private const string Past = "from=2026-03-01&to=2026-04-30";

    public static RouteCase[] All => [.. LookUps, .. Reports, .. Delivery, .. Records, .. Models, .. Days, .. Imports];

    private static IEnumerable<RouteCase> LookUps =>
        [
            .. Gets(
                Work.Same,
                "/health/live",
                "/health/ready",
                "/sandbox/clock",
                "/keys",
                "/keys/self",
                "/audit?limit=20",
                "/audit?target=experiments/e",
                "/appeals?limit=2",
                "/appeals/{a0}",
                "/bookings?limit=100",
                "/bookings?donorId={d#}",
                "/bookings?recipientId=r1&limit=50",
                "/bookings/{live1}",
                "/donors?limit=100",
                "/donors?region=g0",
                "/donors/{d#}",
                "/donors/{d#}/candidates",
                "/donors/{d#}/export",
                "/experiments",
                "/experiments/{e}",
                "/feedback?limit=100",
                "/feedback?donorId={d#}",
                "/follow-ups?limit=100",
                "/follow-ups?donorId={d#}",
                "/follow-ups?recipientId=r1",
                "/match/runs?limit=5",
                "/models",
                "/models/features",
                "/models/learning",
                "/models/{starter}",
                "/models/{starter}/file",
                "/notifications?limit=100",
                "/notifications?donorId={d#}",
                "/notifications?recipientId=r1",
                "/notifications?appealId=a0",
                "/recipients?limit=50",
                "/recipients/{r1}",
                "/recipients/{r1}/availability",
                "/flows?limit=100",
                "/regions?limit=4",
                "/follow-ups?kind=missed&limit=2",
                "/webhooks",
                "/webhooks/{w}",
                "/webhooks/{w}/deliveries?limit=5",
                "/metrics/visits?limit=100",
                "/metrics/visits?recipientId=r1"
            ),
            Same("GET /match/runs/{$}").After(Same("GET /match/runs?region=default")),
        ];

    private static IEnumerable<RouteCase> Reports =>
        Gets(
            Work.Tenfold,
            "/metrics/appeals",
            $"/metrics/impact?{Past}",
            "/metrics/supply",
            "/metrics/calibration",
            "/metrics/fairness",
            "/metrics/actions",
            "/metrics/reach",
            "/metrics/need",
            "/availability/forecast?recipientId=r1&date=2026-12-01&slots=20",
            "/metrics/regions",
            "/experiments/{e}/report",
            "/regions/{default}",
            "/regions/{default}/stock",
            "/regions/{default}/holidays",
            "/notifications/export",
            "/models/training-rows",
            "/models/{starter}/unscored"
        );

    private static IEnumerable<RouteCase> Delivery =>
        [
            Claim("notifications"),
            Same("POST /notifications/ack", Acks).After(Claim("notifications")),
            Claim("follow-ups"),
            Same("POST /follow-ups/ack", Acks).After(Claim("follow-ups")),
            Same("POST /feedback", w => new { donorId = w.AnyDonor(), action = "donation" }),
            Tenfold(
                "POST /feedback",
                w => w.Many(500, _ => new { donorId = w.AnyDonor(), action = "call" }),
                "in a batch"
            ),
            Same("DELETE /feedback?action=donation&donorId={d#}&date=2026-03-20")
                .After(Same("POST /feedback", w => new
                    {
                        donorId = $"d{w.Number}",
                        action = "donation",
                        occurredAt = "2026-03-20T12:00:00Z",
                    })),
        ];

    private static IEnumerable<RouteCase> Records =>
        [
            NewKey,
            .. Each(NewKey, "GET /keys/{$}", "POST /keys/{$}/confirm", "DELETE /keys/{$}"),
            NewWebhook,
            Same("DELETE /webhooks/{w#}").After(NewWebhook),
            Same("PUT /donors/{d#}", Located),
            Same("POST /donors/{d#}/opt-out"),
            Same("POST /donors/{d#}/opt-in").After(Same("POST /donors/{d#}/opt-out")),
            Same("DELETE /donors/{x#}").After(NewBooking("x").After(Same("PUT /donors/{x#}", Located))),
            NewBooking("d"),
            Same("DELETE /bookings/{b#}").After(NewBooking("d")),
            Same("PUT /recipients/{r1}", w => new { name = $"Site {w.Number}", slots = 20 + (w.Number % 9) }),
            Same("DELETE /recipients/{x#}").After(Same("PUT /recipients/{x#}", Located)),
            Same("PUT /recipients/{r2}/availability", w =>
                new[] { new { date = w.Day(2 + (w.Number % 7)), available = w.Number % 2 == 0 } }
            ),
            Tenfold(
                "PUT /recipients/{r3}/availability",
                w => w.Many(70, at => new { date = w.Day(at), slots = w.Random.Next(5, 40) }),
                "in a batch"
            ),
            Tenfold("PUT /regions/{default}", w => new { radiusKm = 15 + (w.Number % 2) }),
            Tenfold("PUT /regions/{default}/stock", w =>
                Groups.Select(bloodType => new { bloodType, units = w.Random.Next(20, 90) })
            ),
            Tenfold("PUT /regions/{default}/holidays", w => w.Many(20, at => new { date = Holiday(w, at) })),
            NewExperiment,
            Same("POST /experiments/{e#}/stop").After(NewExperiment),
            NewAppeal,
            Same("POST /appeals/{x#}/close").After(NewAppeal),
        ];

    private static IEnumerable<RouteCase> Models =>
        [
            NewModel,
            Same("DELETE /models/{$}").After(NewModel),
            Tenfold("POST /models/{$}/activate").After(NewModel),
            Same("POST /models/{$}/rollback").After(Same("POST /models/{$}/activate").After(NewModel)),
            Tenfold("POST /models/{starter}/score", w => new { rows = w.Many(1_000, at => new { age = at % 60 }) }),
            Tenfold("POST /models/{starter}/evaluate"),
            Training,
            Same("GET /trainings?limit=1"),
            Same("GET /trainings/{$}").After(Same("GET /trainings")),
            Same("PUT /models/learning", w => new { enabled = false, everyDays = 7 + (w.Number % 2) }),
        ];

    private static IEnumerable<RouteCase> Days =>
        [
            Tenfold("POST /regions/{default}/frontier").After(Same("POST /models/{starter}/activate")) with
            {
                StartsJob = true,
            },
            Same("GET /regions/{default}/frontier"),
            Tenfold("POST /match/today?dryRun=true&modelId=starter&region=default"),
            Tenfold("POST /match/today?wait=600").After(History.Later(1)),
            History.Later(0),
        ];

    private static IEnumerable<RouteCase> Imports =>
        [
            Tenfold("POST /stock/import", Stock),
            Tenfold("POST /flows/import", Flows),
            Tenfold("POST /holidays/import", Holidays),
            Tenfold("POST /availability/import", Availability),
            Tenfold("POST /availability/import", Drives, "of a calendar"),
            Tenfold("POST /feedback/import?action=donation", DonationLog),
            Tenfold("POST /bookings/import", w => Bookings(w, $"p{w.Number}-", 3_000, arePast: true), "of the past"),
            Tenfold("POST /bookings/import", w => Bookings(w, $"l{w.Number}-", 1_500, arePast: false), "ahead"),
            Same(
                "POST /donors/import",
                w => LargeFiles.Text("id,optedIn", 20, at => $"d{w.Number + (at * 200)},no"),
                "of 20 opt-outs"
            ),
            Tenfold("POST /donors/import", w => DonorList(w, "d", 5_000), "of changes"),
            Tenfold("POST /donors/import", w => DonorList(w, $"n{w.Number}-", 5_000), "of new donors"),
            Tenfold("POST /recipients/import", w => SiteList(w, "r", 50), "of changes"),
            Tenfold("POST /recipients/import", w => SiteList(w, $"n{w.Number}-", 1_000), "of new sites"),
        ];

    private static RouteCase NewKey => Same("POST /keys", _ => new { role = "viewer", name = "synthetic" });

    private static RouteCase NewWebhook =>
        Same("PUT /webhooks/{w#}", w => new { url = w.WebhookUrl, events = (string[])["run.failed"] });

    private static RouteCase NewExperiment => Same("PUT /experiments/{e#}", w => Experiment(w, 3 * w.Number, "g0"));

    private static RouteCase NewAppeal =>
        Same("PUT /appeals/{x#}", w => new { recipientId = w.AnySite(), actions = 0.2 });

    private static RouteCase NewModel =>
        Tenfold($"POST /models?features={LargeFiles.Features}", w => LargeFiles.Forest(2, w.Random.Next()));

    private static RouteCase Training => Tenfold("POST /models/train?wait=600", _ => new { folds = 2, sweep = false });

    private static RouteCase NewBooking(string prefix) => Same("PUT /bookings/{b#}", w => new
        {
            donorId = $"{prefix}{w.Number}",
            recipientId = w.AnySite(),
            date = w.Day(2),
            status = "booked",
        });

    private static RouteCase Claim(string kind) => Same($"POST /{kind}/claim", _ => new { limit = 4 });

    private static object Located(World w) => new { latitude = w.Degrees(18), longitude = w.Degrees(73) };

    private static IEnumerable<RouteCase> Gets(Work work, params string[] paths) =>
        paths.Select(path => new RouteCase(work, $"GET {path}"));

    private static IEnumerable<RouteCase> Each(RouteCase before, params string[] requests) =>
        requests.Select(request => Same(request).After(before));

    private static RouteCase Same(string request, Func<World, object>? body = null, string note = "") =>
        new(Work.Same, request, body, note);

    private static RouteCase Tenfold(string request, Func<World, object>? body = null, string note = "") =>
        new(Work.Tenfold, request, body, note);
}
