using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using MatchingService.Core.Statistics;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting;

/// <summary>How often notifications were credited with a meaningful action. Failed and cancelled ones are left out.</summary>
internal record ActionRate
{
    public required long Notifications { get; init; }

    public required long MeaningfulActions { get; init; }

    /// <summary>Null with no notifications.</summary>
    public double? Rate => Notifications > 0 ? (double)MeaningfulActions / Notifications : null;

    /// <summary>The lower end of the 95% Wilson interval.</summary>
    public double? Low => Wilson.Interval(MeaningfulActions, Notifications)?.Low;

    /// <summary>The upper end of the 95% Wilson interval.</summary>
    public double? High => Wilson.Interval(MeaningfulActions, Notifications)?.High;

    public static ActionRate Of(IEnumerable<ActionCount> counts) =>
        new()
        {
            Notifications = counts.Sum(count => count.Notifications),
            MeaningfulActions = counts.Sum(count => count.MeaningfulActions),
        };
}

/// <summary>The rate of one day's notifications, whenever their actions arrived.</summary>
internal sealed record DailyActionRate : ActionRate
{
    [SetsRequiredMembers]
    public DailyActionRate(DateOnly date, ActionRate rate)
        : base(rate) => Date = date;

    [JsonPropertyOrder(-1)]
    public DateOnly Date { get; }
}

/// <summary>The rate in total, by the number of recipients that donors had open, and by day.</summary>
internal sealed record ActionReport : ActionRate
{
    [SetsRequiredMembers]
    public ActionReport(IReadOnlyList<ActionCount> counts)
        : base(Of(counts))
    {
        OneRecipient = Of(counts.Where(count => !count.ManyRecipients));
        ManyRecipients = Of(counts.Where(count => count.ManyRecipients));
        Daily =
        [
            .. counts
                .GroupBy(count => count.Date)
                .OrderBy(day => day.Key)
                .Select(day => new DailyActionRate(day.Key, Of(day))),
        ];
    }

    /// <summary>The paper's 1R: donors with one open recipient, for whom no policy makes a difference.</summary>
    [JsonPropertyOrder(1)]
    public ActionRate OneRecipient { get; }

    /// <summary>The paper's +2R: donors with a choice.</summary>
    [JsonPropertyOrder(1)]
    public ActionRate ManyRecipients { get; }

    [JsonPropertyOrder(1)]
    public IReadOnlyList<DailyActionRate> Daily { get; }
}

internal sealed record ActionCount(
    DateOnly Date,
    string Arm,
    bool ManyRecipients,
    long Notifications,
    long MeaningfulActions
)
{
    public static Task<List<ActionCount>> ReadAsync(
        IQueryable<OfRun<ActionTally>> tallies,
        CancellationToken cancellation
    ) =>
        tallies
            .GroupBy(
                entry => new
                {
                    entry.Run.Date,
                    entry.Row.Arm,
                    entry.Row.ManyRecipients,
                },
                entry => entry.Row
            )
            .Select(rows => new ActionCount(
                rows.Key.Date,
                rows.Key.Arm,
                rows.Key.ManyRecipients,
                rows.Sum(row => (long)row.Notifications),
                rows.Sum(row => (long)row.MeaningfulActions)
            ))
            .ToListAsync(cancellation);
}
