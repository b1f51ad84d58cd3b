using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Engine.Reporting;

/// <summary>A notification as a pipeline last saw it.</summary>
/// <param name="Priority">Its recipient's, on the day that it was chosen.</param>
/// <param name="Try">1, or more where it follows failed sends of the same turn.</param>
internal sealed record Logged(string Donor, string Recipient, int Day, double Weight, double Priority, int Try)
{
    public string Status { get; set; } = "chosen";
    public bool Acted { get; set; }
    public bool Stands => Status is "chosen" or "sent";
}

/// <summary>
/// Works the reports out from the notifications alone. Each donor must have one recipient, so that <c>rand</c> and
/// <c>max</c> would have chosen exactly these.
/// </summary>
internal sealed class NotificationLog(int k)
{
    private const double Rounding = 1e-9;

    public Dictionary<string, Logged> ById { get; } = [];

    public HashSet<string> Erased { get; } = [];

    public void Add(List<JsonNode> chosen, int day, Dictionary<string, double> priorities)
    {
        foreach (var one in chosen)
        {
            var (donor, recipient) = (one.Text("donorId"), one.Text("recipientId"));
            ById[one.Text("id")] = new Logged(
                donor,
                recipient,
                day,
                one.Number("weight"),
                priorities[recipient],
                NextTry(donor, day)
            );
        }
    }

    public void Update(List<JsonNode> listed) =>
        listed.ForEach(one => ById[one.Text("id")].Status = one.Text("status"));

    /// <summary>Erasure cancels today's unsent notification, and then no list shows it.</summary>
    public void Erase(string donor, int today)
    {
        Erased.Add(donor);
        foreach (
            var unsent in ById.Values.Where(one => one.Donor == donor && one.Day == today && one.Status == "chosen")
        )
        {
            unsent.Status = "cancelled";
        }
    }

    public void CheckFairness(JsonNode report, int from, int to)
    {
        var inRange = ById.Values.Where(one => one.Day >= from && one.Day <= to).ToList();
        var standing = inRange.FindAll(one => one.Stands);
        var smallBelow = standing.Count == 0 ? 0 : 10 * standing.Average(one => one.Weight);
        var (all, assessed) = (new List<double>(), new List<double>());
        foreach (var recipient in report.Items("recipients"))
        {
            var own = inRange.FindAll(one => one.Recipient == recipient.Text("id"));
            var weight = own.Where(one => one.Stands).Sum(one => one.Weight);
            var owed = own.Where(one => one.Try == 1 && one.Status != "cancelled")
                .Sum(one => one.Weight * one.Priority);
            var isAssessed = owed > 0 && owed >= smallBelow;
            Assert.Equal(weight, recipient.Number("weight"), Rounding);
            Assert.Equal(owed, recipient.Number("normalization"), Rounding);
            Assert.Equal(isAssessed ? "assessed" : "small", recipient.Text("standing"));
            Assert.Equal(
                [
                    own.Count,
                    own.Count(one => one.Status == "failed"),
                    own.Count(one => one.Status == "cancelled"),
                    own.Count(one => one.Acted),
                ],
                ((string[])["notifications", "failed", "cancelled", "meaningfulActions"]).Select(recipient.Count)
            );
            all.AddRange(owed > 0 ? [weight / owed] : []);
            assessed.AddRange(isAssessed ? [weight / owed] : []);
        }

        CheckScore(all, report);
        CheckScore(assessed, report["assessed"]);
        Assert.Equal(standing.Sum(one => one.Weight), report.Number("weight"), Rounding);
        CheckFigure(standing.Count > 0 ? 1 : null, report["weightVsRand"]);
        CheckFigure(standing.Count > 0 ? 1 : null, report["weightVsMax"]);
    }

    public void CheckActions(JsonNode report) =>
        Assert.Equal(
            ById.Values.Where(one => one.Stands)
                .GroupBy(one => one.Day)
                .OrderBy(day => day.Key)
                .Select(day => (Town.Date(day.Key), day.Count(), day.Count(one => one.Acted))),
            report
                .Items("daily")
                .Where(day => day.Count("notifications") > 0)
                .Select(day => (day.Text("date"), day.Count("notifications"), day.Count("meaningfulActions")))
        );

    private static void CheckScore(List<double> normalized, JsonNode score)
    {
        double? least = normalized.Count > 0 ? normalized.Min() : null;
        CheckFigure(least, score["floor"]);
        CheckFigure(
            least is null ? null
                : normalized.Max() > 0 ? least / normalized.Max()
                : 1,
            score["proportionality"]
        );
    }

    private static void CheckFigure(double? expected, JsonNode figure) =>
        Assert.Equal(expected ?? -1, (double?)figure ?? -1, Rounding);

    private int NextTry(string donor, int day)
    {
        var earlier = ById.Values.Where(one => one.Donor == donor).OrderBy(one => one.Day).ToList();
        var isRetry =
            earlier is [.., var last]
            && day - last.Day < k
            && last.Try < k
            && earlier.Where(one => one.Day > last.Day - k).All(one => one.Status == "failed");
        return isRetry ? earlier[^1].Try + 1 : 1;
    }
}
