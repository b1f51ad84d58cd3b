using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>What earlier days have left on a region's dates. A region reads only the parts that it uses.</summary>
/// <param name="Fills">Null where no recipient has slots.</param>
/// <param name="Invited">The invitations so far to each date of today's window, where that has several.</param>
/// <param name="UsualRuns">Empty where no such date has any.</param>
internal sealed record VisitRecords(
    RegionFills? Fills,
    Dictionary<(string Recipient, DateOnly Date), BaselineTally> Baselines,
    Dictionary<(string Recipient, DateOnly Date), int> Invited,
    Dictionary<string, UsualRun> UsualRuns
)
{
    /// <param name="scope">With the recipients that have slots on any date.</param>
    /// <param name="active">The day's recipients.</param>
    /// <param name="recent">Null to learn the region's response afresh.</param>
    public static async Task<VisitRecords> ReadAsync(
        MatchingDb db,
        FillScope scope,
        IQueryable<Recipient> active,
        RecentResponses? recent,
        CancellationToken cancellation
    )
    {
        var (region, window) = (scope.Region, scope.Region.VisitWindowOf(scope.Today));
        var fills =
            scope.RecipientIds.Count > 0
                ? await (recent?.FillsAsync(db, scope, cancellation) ?? RegionFills.ReadAsync(db, scope, cancellation))
                : null;
        var baselines = await db
            .BaselineTallies.AsNoTracking()
            .Where(tally => tally.Date >= scope.From && active.Any(recipient => recipient.Id == tally.RecipientId))
            .ToDictionaryAsync(tally => (tally.RecipientId, tally.Date), cancellation);
        var invited =
            region.VisitDays == 1
                ? []
                : await db
                    .VisitTallies.AsNoTracking()
                    .Where(tally => tally.Date >= window.From && tally.Date <= window.To && tally.Notifications > 0)
                    .Where(tally => active.Any(recipient => recipient.Id == tally.RecipientId))
                    .ToDictionaryAsync(
                        tally => (tally.RecipientId, tally.Date),
                        tally => tally.Notifications,
                        cancellation
                    );
        var usual =
            invited.Count > 0
                ? await Snapshot.UsualRuns.ReadAsync(db, region.Id, scope.Today, active, cancellation)
                : [];
        return new VisitRecords(fills, baselines, invited, usual);
    }
}
