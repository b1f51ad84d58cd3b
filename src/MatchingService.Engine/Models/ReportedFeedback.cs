using MatchingService.Core.Learning;
using MatchingService.Scoring.Training;
using MatchingService.Storage;
using MatchingService.Storage.Queries;

namespace MatchingService.Engine.Models;

/// <summary>
/// How much feedback there is to learn from, and where it is missing. It is counted from the tallies.
/// </summary>
internal sealed class ReportedFeedback
{
    private readonly List<FeedDay> days;
    private readonly ILookup<string, FeedGap> gapsByRegion;
    private readonly int attributionDays;

    private ReportedFeedback(List<FeedDay> days, int attributionDays)
    {
        this.days = days;
        this.attributionDays = attributionDays;
        Gaps = FeedGaps.Find(days, attributionDays);
        gapsByRegion = Gaps.ToLookup(gap => gap.Region);
    }

    public IReadOnlyList<FeedGap> Gaps { get; }

    /// <summary>What a training's report says of the gaps. Null if there are none.</summary>
    public string? Warning
    {
        get
        {
            const int MostNamed = 5;
            var named = Gaps.Take(MostNamed).Select(gap => $"'{gap.Region}' from {gap.From:O} to {gap.To:O}");
            var others = Gaps.Count > MostNamed ? $", and {Gaps.Count - MostNamed} more" : "";
            return Gaps.Count == 0
                ? null
                : $"Notifications whose feedback seems to be missing are left out: {string.Join(", ", named)}{others}.";
        }
    }

    /// <param name="range">The region and dates to count.</param>
    public static async Task<ReportedFeedback> ReadAsync(
        MatchingDb db,
        EngineOptions options,
        DateTimeOffset now,
        TrainingBody range,
        CancellationToken cancellation
    )
    {
        var matureBy = options.MatureBy(now);
        var days = await db.TalliesOf(range.Region, range.From, range.To)
            .GroupBy(
                entry => new
                {
                    entry.Run.RegionId,
                    entry.Run.Date,
                    entry.Run.ExpiresAt,
                },
                entry => entry.Row
            )
            .Select(run => new FeedDay(
                run.Key.RegionId,
                run.Key.Date,
                run.Sum(row => (long)row.Notifications),
                run.Sum(row => (long)row.MeaningfulActions),
                run.Key.ExpiresAt <= matureBy
            ))
            .ToListAsync(cancellation);
        return new([.. days.OrderBy(day => day.Region, StringComparer.Ordinal)], options.AttributionDays);
    }

    public bool IsMissing(string region, DateOnly date) =>
        gapsByRegion[region].Any(gap => gap.From <= date && date <= gap.To);

    /// <summary>Why there is too little to train on, or null if there is enough.</summary>
    public string? Shortfall(int fewestOfEachOutcome)
    {
        var usable = days.FindAll(day => day.IsMature && !IsMissing(day.Region, day.Date));
        if (
            Trainer.Refusal(usable.Sum(day => day.Notifications), usable.Sum(day => day.Actions), fewestOfEachOutcome)
            is not { } refusal
        )
        {
            return null;
        }

        var waiting = days.Where(day => !day.IsMature).Sum(day => day.Notifications);
        var pending =
            waiting == 0
                ? null
                : $"Another {waiting} notifications are still inside the attribution window of {attributionDays} days.";
        return string.Join(' ', new[] { refusal, pending, Warning }.OfType<string>());
    }
}
