using MatchingService.Benchmarks.Limits;
using static MatchingService.Benchmarks.Breadth.Inputs;

namespace MatchingService.Benchmarks.Breadth;

/// <summary>The calls that fill a <see cref="World"/>: its register, four days of long ago with their feedback, and today.</summary>
internal static class History
{
    public static IEnumerable<RouteCase> Steps(int scale) => [Later(0), Step("PUT /regions/default", _ => new
            {
                noticeDays = 2,
                visitDays = 7,
                reminderDays = 3,
                holdoutShare = 0.1,
            }), .. Enumerable.Range(0, 3 * scale).Select(at => Step($"PUT /regions/g{at}", _ => new { })), Step("PUT /webhooks/w", w => new { url = w.WebhookUrl, events = (string[])["run.completed"] }), Step("POST /recipients/import", w => SiteList(w, "r", 50)), Step("POST /donors/import", w => DonorList(w, "d")), Step("POST /holidays/import", Holidays), Step("POST /feedback/import?action=donation", DonationLog), Step("POST /bookings/import", w => Bookings(w, "past", 3_000, arePast: true)), Step("PUT /experiments/e", w => Experiment(w, 0)), .. Enumerable.Range(0, 4).SelectMany(_ => PastDay()), Later(20), Step("POST /availability/import", Availability), Step("POST /flows/import", Flows), Step("PUT /regions/default/stock", w => Groups.Select(bloodType => new { bloodType, days = w.Random.Next(2, 9) })), Step("POST /match/today?wait=600&limit=1"), Step("POST /bookings/import", w => LargeFiles.Text("id,donorId,recipientId,date,status", 20, at => $"missed{at},{w.AnyDonor()},{w.AnySite()},{w.Day(-1)},noShow")), Step("POST /bookings/import", w => Bookings(w, "live", 1_500, arePast: false)), .. Enumerable.Range(0, 2 * scale).Select(at => Step($"PUT /appeals/a{at}", w => new { recipientId = $"r{at}", actions = 0.5 }))];

    public static RouteCase Later(int days) =>
        Step("PUT /sandbox/clock", w => new { now = $"{w.Today = w.Today.AddDays(days):O}T12:00:00Z" });

    private static RouteCase[] PastDay() =>
        [
            Step("POST /match/today?region=default&wait=600&limit=1"),
            Step("POST /notifications/claim", _ => new { limit = 10_000 }),
            Step("POST /feedback", w =>
                w.Last!.Items()
                    .Where(_ => w.Random.Next(10) == 0)
                    .Select(one => new { notificationId = one.Text("id"), action = "call" })
                    .ToList()
            ),
            Later(1),
        ];

    private static RouteCase Step(string request, Func<World, object>? body = null) => new(Work.Same, request, body);
}
