using MatchingService.Storage;

namespace MatchingService.Engine.Register;

/// <summary>
/// Counts the notifications and actions of donors who were stored before triggers kept count. Until then their history
/// is a missing feature. It works in short transactions, waits for no donor, and may be stopped at any point.
/// </summary>
internal sealed class HistoryBackfill(MatchingDb db)
{
    private const int BatchDonors = 2_000;

    public async Task ExecuteAsync(CancellationToken cancellation)
    {
        if (!await db.Donors.AnyAsync(donor => donor.NotificationCount == null, cancellation))
        {
            return;
        }

        for (var after = ""; after is not null; )
        {
            cancellation.ThrowIfCancellationRequested();
            after = await db.InTransactionAsync(() => CountBatchAsync(after));
        }
    }

    /// <returns>The last id of the batch; null where none was left.</returns>
    private async Task<string?> CountBatchAsync(string after)
    {
        // The lock comes first, so the count sees each change whose trigger has run, and no other. A donor who is
        // passed over is counted the next night.
        var ids = await db
            .Database.SqlQuery<string>(
                $"""
                SELECT id AS "Value" FROM donors WHERE id > {after} AND notification_count IS NULL
                ORDER BY id LIMIT {BatchDonors} FOR NO KEY UPDATE SKIP LOCKED
                """
            )
            .ToListAsync();
        await db.Database.ExecuteSqlAsync(
            $"""
            SET LOCAL jit = off;
            UPDATE donors d SET (notification_count, acted_at) = (
                SELECT count(*) FILTER (WHERE status <> 'failed'),
                    array_agg(recipient_id) FILTER (WHERE meaningful_action)
                FROM notifications WHERE donor_id = d.id)
            WHERE id = ANY({ids})
            """
        );
        return ids.LastOrDefault();
    }
}
