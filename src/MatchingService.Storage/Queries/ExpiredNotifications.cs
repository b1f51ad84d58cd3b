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

    private sealed record DonorOfNotification(Guid Id, string DonorId);
}
