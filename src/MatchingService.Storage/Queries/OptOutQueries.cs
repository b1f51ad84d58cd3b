namespace MatchingService.Storage.Queries;

internal static class OptOutQueries
{
    /// <summary>The donors whose opt-out is pending. Nothing of theirs may be handed to a sender.</summary>
    public static IQueryable<string> OptingOut(this MatchingDb db) =>
        db.PendingOptOuts.Select(optOut => optOut.DonorId);

    /// <summary>One statement reads both places, so an opt-out that moves between them is never missed.</summary>
    public static Task<HashSet<string>> OptedOutAmongAsync(this MatchingDb db, IEnumerable<string> ids)
    {
        var pending = db.OptingOut();
        return db
            .Donors.Where(donor => ids.Contains(donor.Id) && (donor.OptedOut || pending.Contains(donor.Id)))
            .Select(donor => donor.Id)
            .ToHashSetAsync();
    }

    /// <summary>Applies an id's pending opt-outs in the caller's transaction. Call it before locking the donor.</summary>
    public static Task ApplyOptOutAsync(this MatchingDb db, string id) =>
        db.Database.ExecuteSqlAsync($"SELECT apply_opt_out({id})");
}
