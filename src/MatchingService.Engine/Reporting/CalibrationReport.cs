using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting;

/// <summary>The action rate that the model predicted, beside the one observed.</summary>
internal record Calibration : ActionRate
{
    [SetsRequiredMembers]
    public Calibration(IEnumerable<CalibrationCount> counts)
    {
        Notifications = counts.Sum(count => count.Notifications);
        MeaningfulActions = counts.Sum(count => count.MeaningfulActions);
        Predicted = Notifications > 0 ? counts.Sum(count => count.Predicted) / Notifications : null;
    }

    /// <summary>The mean weight. Null with no notifications.</summary>
    public double? Predicted { get; }

    /// <summary>Observed over predicted. Under 1, donors act less often than the model expects.</summary>
    public double? Ratio => Predicted > 0 ? Rate / Predicted : null;
}

/// <summary>The calibration of one day's notifications.</summary>
internal sealed record DailyCalibration : Calibration
{
    [SetsRequiredMembers]
    public DailyCalibration(IGrouping<DateOnly, CalibrationCount> day)
        : base(day) => Date = day.Key;

    [JsonPropertyOrder(-1)]
    public DateOnly Date { get; }
}

/// <summary>The calibration of the notifications that one model scored.</summary>
internal sealed record ModelCalibration : Calibration
{
    [SetsRequiredMembers]
    public ModelCalibration(IGrouping<string, CalibrationCount> model)
        : base(model) => ModelId = model.Key;

    [JsonPropertyOrder(-1)]
    public string ModelId { get; }
}

/// <summary>
/// Calibration in total, by weight, by model and by day, of the notifications that are past the attribution window.
/// </summary>
internal sealed record CalibrationReport : Calibration
{
    [SetsRequiredMembers]
    private CalibrationReport(List<CalibrationCount> settled, long pending)
        : base(settled)
    {
        Pending = pending;
        Bins =
        [
            .. settled.GroupBy(count => count.WeightBin).OrderBy(bin => bin.Key).Select(bin => new Calibration(bin)),
        ];
        Models = [.. settled.GroupBy(count => count.ModelId).Select(model => new ModelCalibration(model))];
        Daily = [.. settled.GroupBy(count => count.Date).Select(day => new DailyCalibration(day))];
    }

    /// <summary>Notifications still inside the attribution window, which are in no other figure here.</summary>
    [JsonPropertyOrder(1)]
    public long Pending { get; }

    /// <summary>Notifications of similar weight, from the lowest to the highest.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<Calibration> Bins { get; }

    /// <summary>In the order in which they were first used.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<ModelCalibration> Models { get; }

    [JsonPropertyOrder(1)]
    public IReadOnlyList<DailyCalibration> Daily { get; }

    /// <param name="matureBy">See <see cref="EngineOptions.MatureBy"/>.</param>
    public static async Task<CalibrationReport> ReadAsync(
        IQueryable<OfRun<ActionTally>> tallies,
        DateTimeOffset matureBy,
        CancellationToken cancellation
    )
    {
        var settled = await tallies
            .Where(entry => entry.Run.VisitsEndAt <= matureBy && entry.Row.Notifications > 0)
            .GroupBy(
                entry => new
                {
                    entry.Run.Date,
                    ModelId = entry.Run.ModelId ?? MatchingDb.ModelOf(entry.Run.Id, entry.Row.Arm),
                    entry.Row.WeightBin,
                },
                entry => entry.Row
            )
            .OrderBy(rows => rows.Key.Date)
            .Select(rows => new CalibrationCount(
                rows.Key.Date,
                rows.Key.ModelId!,
                rows.Key.WeightBin,
                rows.Sum(row => (long)row.Notifications),
                rows.Sum(row => (long)row.MeaningfulActions),
                rows.Sum(row => row.Predicted)
            ))
            .ToListAsync(cancellation);
        return new(
            settled,
            await tallies
                .Where(entry => entry.Run.VisitsEndAt > matureBy)
                .SumAsync(entry => (long)entry.Row.Notifications, cancellation)
        );
    }
}

internal sealed record CalibrationCount(
    DateOnly Date,
    string ModelId,
    int WeightBin,
    long Notifications,
    long MeaningfulActions,
    double Predicted
);
