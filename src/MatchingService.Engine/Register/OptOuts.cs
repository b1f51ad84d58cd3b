using MatchingService.Storage;

namespace MatchingService.Engine.Register;

internal static class OptOuts
{
    /// <summary>Opts out a donor who is stored or was erased.</summary>
    /// <returns>False where the id is neither.</returns>
    public static Task<bool> RecordAsync(MatchingDb db, string id) =>
        // The donors are tried again last, since the id may come back between the first two statements.
        db.InTransactionAsync(async () =>
            await SetAsync(db, id, optedOut: true) > 0
            || await RecordForErasedAsync(db, id) > 0
            || await SetAsync(db, id, optedOut: true) > 0
        );

    private static Task<int> SetAsync(MatchingDb db, string id, bool optedOut) =>
        db
            .Donors.Where(donor => donor.Id == id)
            .ExecuteUpdateAsync(set => set.SetProperty(donor => donor.OptedOut, optedOut));

    // The id is in hand again, so a row of the first release gains the hash by which its look-alikes are known.
    private static Task<int> RecordForErasedAsync(MatchingDb db, string id) =>
        db.Database.ExecuteSqlAsync(
            $"""
            UPDATE erased_donors SET opted_out = true, key_hash = erased_hash(donor_id_key({id}))
            WHERE id_hash = erased_hash({id})
            """
        );
}
