using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

/// <summary>
/// Ids are unique across regions. So a caller who cannot see a record must still be kept from taking its id.
/// </summary>
internal static class ScopedIds
{
    /// <param name="withId">The query for the record that has the id.</param>
    /// <exception cref="OutOfScopeException">The record is in a region that the caller cannot reach.</exception>
    public static async Task RequireOwnIdAsync<T>(this MatchingDb db, IQueryable<T> withId, string id)
        where T : class
    {
        if (db.Caller.IsScoped && await withId.IgnoreQueryFilters().AnyAsync() && !await withId.AnyAsync())
        {
            throw new OutOfScopeException($"{db.Caller.ScopeText}, and the id '{id}' is in use elsewhere.");
        }
    }

    /// <summary>What is kept of an erased id, where the caller reaches its region.</summary>
    public static IQueryable<ErasedDonor> ErasedDonorWith(this MatchingDb db, string id) =>
        db.ErasedDonors.FromSql($"SELECT * FROM erased_donors WHERE id_hash = erased_hash({id})").AsNoTracking();

    /// <summary>Whether the caller has regions, and none of them has this donor, stored or erased.</summary>
    public static async Task<bool> HidesDonorAsync(this MatchingDb db, string id) =>
        db.Caller.IsScoped
        && !await db.Donors.AnyAsync(donor => donor.Id == id)
        && !await db.ErasedDonorWith(id).AnyAsync();
}
