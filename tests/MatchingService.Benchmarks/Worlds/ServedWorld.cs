using System.Text.Json;
using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Shared;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Benchmarks.Worlds;

/// <summary>A simulated blood service that is one region of a <see cref="WorldServer"/>.</summary>
internal sealed class ServedWorld(BloodService blood, string region)
{
    /// <summary>Has the truth: <see cref="BloodService.Messages"/>, <see cref="BloodService.Totals"/> and more.</summary>
    public BloodService Blood => blood;

    public World World => blood.World;

    public string Region => region;

    public WorldFeed Feed { get; } = new(blood, region);

    /// <summary>The service's weight for each of <see cref="BloodService.Messages"/>.</summary>
    public List<double> Weights { get; } = [];

    /// <summary>Those that were claimed and sent.</summary>
    public List<JsonNode> FollowUps { get; } = [];

    /// <summary>If set, donors answer at this multiple of the notification's weight, and not at their true chance.</summary>
    public double? AnswersAtWeights { get; set; }

    /// <summary>The bookings and walk-ins of such a day are never reported.</summary>
    public Func<int, bool> FeedIsDownOn { get; set; } = _ => false;

    /// <summary>The true expected bookings of the messages from day <paramref name="first"/> on.</summary>
    public GainTally Gain(int first, int days) =>
        GainTally.Sum(blood.Messages.Where(one => one.Day >= first && one.Day < first + days).Select(one => one.Gain));

    /// <summary>What the service expected of the same messages.</summary>
    public double Predicted(int first, int days) =>
        blood
            .Messages.Zip(Weights)
            .Where(one => one.First.Day >= first && one.First.Day < first + days)
            .Sum(one => one.Second);

    public void Deliver(JsonNode notification)
    {
        var weight = notification.Number("weight");
        Weights.Add(weight);
        Feed.Deliver(
            notification.Text("donorId"),
            notification.Text("recipientId"),
            notification["visitDate"].Deserialize<DateOnly>(),
            AnswersAtWeights * weight
        );
    }

    public IEnumerable<Call> Morning() => [.. Feed.NewSites(), .. Feed.Supply([.. blood.Reports.TakeLast(1)])];

    public IEnumerable<Call> EndDay()
    {
        var report = blood.EndDay();
        return [.. FeedIsDownOn(report.Day) ? [] : Feed.Visits(report), .. Feed.OptOuts(report)];
    }
}
