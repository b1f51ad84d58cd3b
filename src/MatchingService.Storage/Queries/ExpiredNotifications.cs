using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

internal static class ExpiredNotifications
{
    /// <summary>
    /// The donor of each of these notifications that retention has dropped. It hashes every donor's id, and so reads
    /// the donors only where there is such a notification.
    /// </summary>
    public static async Task<Dictionary<Guid, string>> FindDonorsAsync(MatchingDb db, Guid[] ids)
    {
        var runIds = Array.ConvertAll(ids, RunIds.RunOf);
        if (ids.Length == 0 || !await db.ExpiredRuns.AnyAsync(run => runIds.Contains(run.RunId)))
        {
            return [];
        }

        var starts = Array.ConvertAll(ids, id => ((RunIds.NumberOf(id) - 1) * ExpiredRun.HashBytes) + 1);
        var found = await db
            .Database.SqlQuery<DonorOfNotification>(
                $"""
                WITH wanted AS MATERIALIZED (
                    SELECT id, substring(donor_hashes FROM start FOR {ExpiredRun.HashBytes}) AS hash
                    FROM unnest({ids}, {runIds}, {starts}) AS given (id, run_id, start)
                    JOIN expired_runs USING (run_id))
                SELECT wanted.id, d.id AS donor_id FROM donors d JOIN wanted ON hash =
                    substring(erased_hash((SELECT erasure_salt FROM installation), d.id) FOR {ExpiredRun.HashBytes})
                """
            )
            .ToListAsync();
        return found.DistinctBy(row => row.Id).ToDictionary(row => row.Id, row => row.DonorId);
    }

    /// <summary>The donor's notifications that retention has dropped, in every region: at most one a batch.</summary>
    public static async Task<List<Guid>> OfDonorAsync(MatchingDb db, string donorId)
    {
        var found = await db
            .Database.SqlQuery<PlaceInRun>(
                $"""
                SELECT run_id, (start - 1) / {ExpiredRun.HashBytes} + 1 AS number
                FROM (
                    SELECT run_id, position(
                        (SELECT substring(erased_hash({donorId}) FOR {ExpiredRun.HashBytes})) IN donor_hashes) AS start
                    FROM expired_runs OFFSET 0) AS places
                WHERE start % {ExpiredRun.HashBytes} = 1
                ORDER BY run_id
                """
            )
            .ToListAsync();
        return found.ConvertAll(place => RunIds.Notification(place.RunId, place.Number));
    }

    private sealed record DonorOfNotification(Guid Id, string DonorId);

    private sealed record PlaceInRun(Guid RunId, int Number);
}
