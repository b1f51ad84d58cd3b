using MatchingService.Core.Learning;
using MatchingService.Scoring.Training;

namespace MatchingService.Scoring.Learning;

/// <summary>How much feedback there is to learn from, and where it is missing.</summary>
internal sealed class ReportedFeedback
{
    private readonly List<FeedDay> days;
    private readonly ILookup<string, FeedGap> gapsByRegion;
    private readonly int attributionDays;

    public ReportedFeedback(List<FeedDay> days, int attributionDays)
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

    /// <summary>The mature days whose feedback is not missing. Only they teach and judge.</summary>
    public IEnumerable<FeedDay> Usable => days.Where(day => day.IsMature && !IsMissing(day.Region, day.Date));

    public bool IsMissing(string region, DateOnly date) =>
        gapsByRegion[region].Any(gap => gap.From <= date && date <= gap.To);

    /// <summary>Why there is too little to train on, or null if there is enough.</summary>
    public string? Shortfall(int fewestOfEachOutcome)
    {
        var usable = Usable.ToList();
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
