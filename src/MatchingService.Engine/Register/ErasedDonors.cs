using MatchingService.Core.Graphs;
using MatchingService.Storage;
using MatchingService.Storage.Queries;

namespace MatchingService.Engine.Register;

/// <summary>What becomes of the rows that are kept under the hash of an id.</summary>
internal static class ErasedDonors
{
    /// <summary>Lets the caller's transaction store an erased id again, which the database otherwise refuses.</summary>
    /// <exception cref="Storage.Records.OutOfScopeException">The id was erased in a region that the caller cannot reach.</exception>
    public static async Task AllowBackAsync(MatchingDb db, string id)
    {
        await db.RequireOwnIdAsync(db.ErasedDonorWith(id).Where(erased => erased.WasStored), id);
        await db.Database.ExecuteSqlAsync(
            $"UPDATE erased_donors SET was_stored = false WHERE id_hash = erased_hash({id})"
        );
    }

    /// <summary>Forgets the bars that ended before a day. An erased id itself stays, so that no list ever brings it back.</summary>
    public static async Task ForgetBarsAsync(MatchingDb db, DateOnly before, CancellationToken cancellation)
    {
        var lapsed = db.ErasedDonors.Where(erased =>
            !erased.OptedOut
            && erased.OpenDeferral == null
            && !(erased.LastNotifiedOn >= before)
            && !(erased.LastDonatedOn >= before)
            && !(erased.ErasedOn >= before)
            && !(erased.PausedUntil >= before)
            && !(erased.DeferredUntil >= before)
        );
        await lapsed.Where(erased => !erased.WasStored).ExecuteDeleteAsync(cancellation);
        await lapsed
            .Where(erased =>
                erased.Unreachable
                || erased.AppealsOnly
                || erased.K != null
                || (erased.LastNotifiedOn ?? erased.LastDonatedOn ?? erased.PausedUntil ?? erased.DeferredUntil) != null
            )
            .ExecuteUpdateAsync(
                set =>
                    set.SetProperty(erased => erased.Unreachable, false)
                        .SetProperty(erased => erased.AppealsOnly, false)
                        .SetProperty(erased => erased.K, (int?)null)
                        .SetProperty(erased => erased.LastNotifiedOn, (DateOnly?)null)
                        .SetProperty(erased => erased.LastDonatedOn, (DateOnly?)null)
                        .SetProperty(erased => erased.PausedUntil, (DateOnly?)null)
                        .SetProperty(erased => erased.DeferredUntil, (DateOnly?)null)
                        .SetProperty(erased => erased.DonationDates, (DateOnly[]?)null)
                        .SetProperty(erased => erased.DonationProducts, (Product[]?)null),
                cancellation
            );
    }
}
