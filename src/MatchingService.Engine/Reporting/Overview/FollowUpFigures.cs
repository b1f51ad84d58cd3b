using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Overview;

/// <summary>A region's unsent follow-ups.</summary>
/// <param name="OldestSeconds">Since the oldest became ready to send. Time outside the sending hours before that is left out.</param>
internal readonly record struct FollowUpFigures(int Waiting, double OldestSeconds)
{
    public static Task<Dictionary<string, FollowUpFigures>> ReadAsync(
        MatchingDb db,
        DateTimeOffset now,
        CancellationToken cancellation
    ) =>
        db
            .FollowUps.Where(row => row.Status == NotificationStatus.Chosen)
            .GroupBy(row => row.RegionId)
            .Select(rows => new
            {
                rows.Key,
                Count = rows.Count(),
                ReadyAt = rows.Min(row => row.ReadyAt),
            })
            .ToDictionaryAsync(
                rows => rows.Key,
                rows => new FollowUpFigures(
                    rows.Count,
                    Math.Max(0, Math.Floor((now - rows.ReadyAt)?.TotalSeconds ?? 0))
                ),
                cancellation
            );
}
