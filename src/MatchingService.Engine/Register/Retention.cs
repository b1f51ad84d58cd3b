using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Register;

/// <summary>
/// Removes old donor-level rows. Runs, the ledger and the tallies stay, and so does what the K-day limit needs.
/// </summary>
internal sealed class Retention(MatchingDb db, ServiceClock clock, EngineOptions options)
{
    public async Task ExecuteAsync(CancellationToken cancellation)
    {
        var today = DateOnly.FromDateTime((await clock.NowAsync(cancellation)).UtcDateTime);
        var noLongerLimits = today.AddDays(-Region.MaxK - 1);
        await db
            .ErasedDonors.Where(erased =>
                !erased.OptedOut
                && !(erased.LastNotifiedOn >= noLongerLimits)
                && !(erased.LastDonatedOn >= noLongerLimits)
            )
            .ExecuteDeleteAsync(cancellation);
        if (options.RetentionDays is not { } days)
        {
            return;
        }

        // Whole weeks go at once, by dropping their partitions. Day numbers divisible by 7 are Mondays.
        var keepFrom = DateOnly.FromDayNumber(today.AddDays(-days).DayNumber / 7 * 7);
        var firstKept = RunIds.StartOf(keepFrom);
        await db.Database.ExecuteSqlAsync($"SELECT drop_notification_partitions({keepFrom})", cancellation);
        await db.Feedback.Where(entry => entry.NotificationId < firstKept).ExecuteDeleteAsync(cancellation);
    }
}
