using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>What a run has lately sent a recipient, on average over the runs that sent it any.</summary>
internal sealed record UsualRun(string RecipientId, double Notifications, double Weight);

internal static class UsualRuns
{
    private const int Days = 7;

    public static Task<Dictionary<string, UsualRun>> ReadAsync(
        MatchingDb db,
        string regionId,
        DateOnly today,
        IQueryable<Recipient> recipients,
        CancellationToken cancellation
    ) =>
        db.LedgerOf(regionId, today.AddDays(-Days), today.AddDays(-1))
            .Where(entry => entry.Row.Notifications > 0 && recipients.Any(one => one.Id == entry.Row.RecipientId))
            .GroupBy(entry => entry.Row.RecipientId, entry => entry.Row)
            .Select(rows => new UsualRun(
                rows.Key,
                rows.Sum(row => (double)row.Notifications) / rows.Select(row => row.RunId).Distinct().Count(),
                rows.Sum(row => row.Weight) / rows.Select(row => row.RunId).Distinct().Count()
            ))
            .ToDictionaryAsync(run => run.RecipientId, cancellation);
}
