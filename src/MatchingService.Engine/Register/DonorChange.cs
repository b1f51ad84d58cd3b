using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Register;

/// <summary>The changes to one donor that the audit trail records. It names their region, and never them.</summary>
internal static class DonorChange
{
    /// <summary>Changes a tracked donor in the caller's transaction, and audits a new opt-out or another pause.</summary>
    public static void Apply(MatchingDb db, Donor donor, Action<Donor> change)
    {
        var (wasOptedOut, pausedUntil) = (donor.OptedOut, donor.PausedUntil);
        change(donor);
        if (donor.OptedOut && !wasOptedOut)
        {
            AuditOptOut(db, donor.RegionId);
        }

        db.Audit(
            "donor.pause",
            "donors",
            new { Region = donor.RegionId, PausedUntil = pausedUntil },
            new { Region = donor.RegionId, donor.PausedUntil }
        );
    }

    /// <param name="region">Null for an id that belongs to none yet.</param>
    public static void AuditOptOut(MatchingDb db, string? region) =>
        db.Audit("donor.opt-out", "donors", before: null, new { Region = region });

    /// <returns>False where there is no such donor.</returns>
    public static Task<bool> OptInAsync(MatchingDb db, string id) =>
        db.InTransactionAsync(async () =>
        {
            await db.ApplyOptOutAsync(id);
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
            (donor.OptedOut, donor.AwaitsConsent) = (false, false);
            return true;
        });

    /// <returns>False where there is no such donor.</returns>
    public static Task<bool> EraseAsync(MatchingDb db, string id) =>
        db.InTransactionAsync(async () =>
        {
            await db.ApplyOptOutAsync(id);
            if (await db.LockDonorAsync(id) is not { } donor)
            {
                return false;
            }

            db.Audit("donor.erase", "donors", new { Region = donor.RegionId }, after: null);
            db.Remove(donor);
            return true;
        });
}
