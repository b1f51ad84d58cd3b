using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

/// <summary>Locks single rows until the caller's transaction ends.</summary>
internal static class RowLocks
{
    /// <param name="anyRegion">Whether to look beyond the caller's regions.</param>
    /// <returns>The donor, tracked; null where there is none.</returns>
    public static Task<Donor?> LockDonorAsync(this MatchingDb db, string id, bool anyRegion = false)
    {
        var donor = db.Donors.FromSql($"SELECT * FROM donors WHERE id = {id} FOR UPDATE");
        return (anyRegion ? donor.IgnoreQueryFilters() : donor).SingleOrDefaultAsync();
    }

    /// <returns>The recipient, tracked; null where there is none.</returns>
    public static Task<Recipient?> LockRecipientAsync(this MatchingDb db, string id) =>
        db.Recipients.FromSql($"SELECT * FROM recipients WHERE id = {id} FOR NO KEY UPDATE").SingleOrDefaultAsync();

    /// <summary>Makes callers take turns on a region, and holds up none of its runs.</summary>
    public static Task LockRegionAsync(this MatchingDb db, string id) =>
        db.Database.ExecuteSqlAsync($"SELECT FROM regions WHERE id = {id} FOR NO KEY UPDATE");

    /// <summary>Also keeps a new run of the region from starting, since its foreign key waits for this lock.</summary>
    public static Task LockRegionAgainstRunsAsync(this MatchingDb db, string id) =>
        db.Database.ExecuteSqlAsync($"SELECT FROM regions WHERE id = {id} FOR UPDATE");
}
