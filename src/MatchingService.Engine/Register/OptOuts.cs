using MatchingService.Storage;
using MatchingService.Storage.Queries;

namespace MatchingService.Engine.Register;

internal static class OptOuts
{
    /// <summary>Opts a donor out, whether they are stored, erased or still to be loaded.</summary>
    public static Task<OptOutResult> RecordAsync(MatchingDb db, string id) =>
        db.InTransactionAsync(async () =>
        {
            if (!await RecordForStoredAsync(db, id))
            {
                // The id may have been stored just before the lock, and cannot be stored under it.
                await db.LockAsync(AdvisoryLock.HeldBars);
                if (!await RecordForStoredAsync(db, id))
                {
                    return await HoldAsync(db, id);
                }
            }

            return new OptOutResult(OptedOutId.Stored, []);
        });

    private static async Task<bool> RecordForStoredAsync(MatchingDb db, string id)
    {
        var donor = await db.LockDonorAsync(id);
        if (donor is not null)
        {
            DonorChange.Apply(db, donor, stored => stored.OptedOut = true);
        }

        return donor is not null;
    }

    private static async Task<OptOutResult> HoldAsync(MatchingDb db, string id)
    {
        var kept = await db.ErasedDonorWith(id).IgnoreQueryFilters().SingleOrDefaultAsync();
        var wasErased = kept is { WasStored: true };
        if (
            (wasErased && !db.Caller.Reaches(kept!.RegionId))
            || await db.Donors.IgnoreQueryFilters().AnyAsync(donor => donor.Id == id)
        )
        {
            return new(OptedOutId.Elsewhere, []);
        }

        // The id is in hand again, so a row of the first release gains the hash by which its look-alikes are known.
        var region = wasErased ? kept!.RegionId : db.Caller.Regions?.Min(StringComparer.Ordinal);
        await db.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO erased_donors (id_hash, key_hash, region_id, erased_on, opted_out)
            VALUES (erased_hash({id}), erased_hash(donor_id_key({id})), {region}, utc_today(), true)
            ON CONFLICT (id_hash) DO UPDATE SET opted_out = true, key_hash = excluded.key_hash
            """
        );
        if (kept is not { OptedOut: true })
        {
            DonorChange.AuditOptOut(db, region);
        }

        return wasErased ? new(OptedOutId.Erased, []) : new(OptedOutId.Held, await RecordForLookAlikesAsync(db, id));
    }

    // A respelt id must not leave its donor to be notified. Opting the wrong one out can be undone.
    private static async Task<List<string>> RecordForLookAlikesAsync(MatchingDb db, string id)
    {
        var found = new List<string>();
        var alike = db.Database.SqlQuery<string>($"SELECT id FROM donors_with_key(donor_id_key({id})) ORDER BY id");
        foreach (var other in await alike.ToListAsync())
        {
            if (await RecordForStoredAsync(db, other))
            {
                found.Add(other);
            }
        }

        return found;
    }
}

/// <param name="LookAlikes">The stored donors who were opted out in the place of an id that is not stored.</param>
internal sealed record OptOutResult(OptedOutId Id, IReadOnlyList<string> LookAlikes);

/// <summary>What an opt-out found under its id.</summary>
internal enum OptedOutId
{
    Stored,
    Erased,

    /// <summary>Nobody, so the bar waits for them.</summary>
    Held,

    /// <summary>A donor beyond the caller's regions. Nothing was changed.</summary>
    Elsewhere,
}
