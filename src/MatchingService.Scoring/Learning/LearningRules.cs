namespace MatchingService.Scoring.Learning;

/// <summary>When learning trains, and which notifications it reads, in the service and in a closed loop.</summary>
internal static class LearningRules
{
    public const int UsualAttributionDays = 7;
    public const int MostRowsToTrain = 500_000;
    public const int MostRowsToReview = 100_000;

    // Rows times features: 32 MB for each copy of the table.
    private const int MostCells = 8_000_000;

    // A year holds every season once.
    private const int HistoryDays = 365;

    // Older successes must not hide a failure.
    private const int ReviewDays = 28;

    /// <summary>Runs do not end at the same second each day, and many regions' runs end together.</summary>
    public static readonly TimeSpan Leeway = TimeSpan.FromHours(1);

    /// <summary>
    /// Runs whose last visit date had ended by the instant returned are past the attribution window.
    /// </summary>
    public static DateTimeOffset MatureBy(DateTimeOffset now, int attributionDays = UsualAttributionDays) =>
        now.AddDays(-attributionDays);

    public static bool IsTrainingDue(DateTimeOffset? lastStartedAt, int everyDays, DateTimeOffset now) =>
        lastStartedAt is not { } last || now + Leeway >= last.AddDays(everyDays);

    public static DateOnly TrainFrom(DateTimeOffset now) =>
        DateOnly.FromDateTime(now.UtcDateTime).AddDays(-HistoryDays);

    public static DateOnly ReviewFrom(DateTimeOffset activatedAt, DateTimeOffset matureBy) =>
        DateOnly.FromDateTime(new[] { activatedAt, matureBy.AddDays(-ReviewDays) }.Max().UtcDateTime);

    /// <summary>The places of the rows to read, in order: all of them, or an even sample where they are too many.</summary>
    public static long[] RowsToRead(long rows, int mostRows, int features)
    {
        var wanted = (int)Math.Min(rows, Math.Min(mostRows, MostCells / features));
        return [.. Enumerable.Range(0, wanted).Select(taken => taken * rows / wanted)];
    }
}
