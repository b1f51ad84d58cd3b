using MatchingService.Storage;
using MatchingService.Storage.Queries;

namespace MatchingService.Engine.Register;

/// <summary>The changes to one donor that the audit trail records. It names their region, and never them.</summary>
internal static class DonorChange
{
    /// <returns>False where there is no such donor.</returns>
    public static Task<bool> OptInAsync(MatchingDb db, string id) =>
        db.InTransactionAsync(async () =>
        {
            if (await db.LockDonorAsync(id) is not { } donor)
            {
                return false;
            }

            db.Audit(
                "donor.opt-in",
                "donors",
                before: null,
                new { Region = donor.RegionId, WasOptedOut = donor.OptedOut }
            );
            donor.OptedOut = false;
            return true;
        });

    /// <returns>False where there is no such donor.</returns>
    public static Task<bool> EraseAsync(MatchingDb db, string id) =>
        db.InTransactionAsync(async () =>
        {
            if (await db.LockDonorAsync(id) is not { } donor)
            {
                return false;
            }

            db.Audit("donor.erase", "donors", new { Region = donor.RegionId }, after: null);
            db.Remove(donor);
            return true;
        });
}
