using MatchingService.Storage;
using MatchingService.Storage.Connections;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using Npgsql;

namespace MatchingService.Engine.Register;

/// <summary>
/// An opt-out takes two transactions. The first makes it a <see cref="PendingOptOut"/>, which bars at once. The second
/// applies it to the donor, and may have to wait for their row.
/// </summary>
internal static class OptOuts
{
    /// <summary>Opts a donor out, whether they are stored, erased or still to be loaded. It waits for no import.</summary>
    /// <param name="db">Of a pool in which nobody waits for locks.</param>
    public static async Task<OptOutResult> RecordAsync(MatchingDb db, Database database, string id)
    {
        var result = await db.InTransactionAsync(() => NoteAsync(db, id));
        if (result.Id == OptedOutId.Elsewhere || await db.IsImportMergingAsync())
        {
            return result;
        }

        // Each alone, since a run locks its donors in no set order. An import that began after the look gives way.
        await using var writer = database.NewContext(Pool.Writes);
        foreach (var named in result.LookAlikes.Append(id))
        {
            await ApplyAsync(writer, named, () => writer.LockSharedAsync(AdvisoryLock.Urgent));
        }

        return result;
    }

    /// <summary>Applies those that an import or a crash has left pending. It leaves any that are locked to the next call.</summary>
    public static async Task ApplyPendingAsync(MatchingDb db)
    {
        foreach (var id in await db.OptingOut().Distinct().ToListAsync())
        {
            if (await db.IsImportMergingAsync())
            {
                return;
            }

            try
            {
                await ApplyAsync(db, id, () => db.Database.ExecuteSqlRawAsync("SET LOCAL lock_timeout = '100ms'"));
            }
            catch (PostgresException busy) when (busy.SqlState == PostgresErrorCodes.LockNotAvailable)
            {
                // It bars meanwhile.
            }
        }
    }

    private static Task<bool> ApplyAsync(MatchingDb db, string id, Func<Task> begin) =>
        db.InTransactionAsync(async () =>
        {
            await begin();
            await db.ApplyOptOutAsync(id);
            return true;
        });

    private static async Task<OptOutResult> NoteAsync(MatchingDb db, string id)
    {
        await db.Database.ExecuteSqlRawAsync(
            $"SELECT pg_advisory_xact_lock(@p0, hashtext(@p1) # {Transactions.LockScope})",
            (int)AdvisoryLock.OptOutNotes,
            id
        );
        var wasPending = await db.OptingOut().ContainsAsync(id);
        if (await db.Donors.IgnoreQueryFilters().AsNoTracking().SingleOrDefaultAsync(one => one.Id == id) is { } donor)
        {
            if (!db.Caller.Reaches(donor.RegionId))
            {
                return new(OptedOutId.Elsewhere, []);
            }

            Note(db, id, donor.RegionId, isNew: !wasPending && !donor.OptedOut);
            return new(OptedOutId.Stored, []);
        }

        var kept = await db.ErasedDonorWith(id).IgnoreQueryFilters().SingleOrDefaultAsync();
        var wasErased = kept is { WasStored: true };
        if (wasErased && !db.Caller.Reaches(kept!.RegionId))
        {
            return new(OptedOutId.Elsewhere, []);
        }

        var region = wasErased ? kept!.RegionId : db.Caller.Regions?.Min(StringComparer.Ordinal);
        Note(db, id, region, isNew: !wasPending && kept is not { OptedOut: true });
        return wasErased ? new(OptedOutId.Erased, []) : new(OptedOutId.Held, await NoteLookAlikesAsync(db, id));
    }

    // A respelt id must not leave its donor to be notified. Opting the wrong one out can be undone.
    private static async Task<List<string>> NoteLookAlikesAsync(MatchingDb db, string id)
    {
        var ids = await db
            .Database.SqlQuery<string>($"SELECT id FROM donors_with_key(donor_id_key({id})) WHERE id <> {id}")
            .ToListAsync();
        var alike = await db
            .Donors.AsNoTracking()
            .Where(one => ids.Contains(one.Id))
            .OrderBy(one => one.Id)
            .ToListAsync();
        var optedOut = await db.OptedOutAmongAsync(ids);
        alike.ForEach(donor => Note(db, donor.Id, donor.RegionId, isNew: !optedOut.Contains(donor.Id)));
        return alike.ConvertAll(donor => donor.Id);
    }

    // A repeat is noted too, since an opt-in may be about to commit.
    private static void Note(MatchingDb db, string id, string? region, bool isNew)
    {
        db.Add(new PendingOptOut { DonorId = id, CallerRegions = db.Caller.Regions?.ToArray() });
        if (isNew)
        {
            DonorChange.AuditOptOut(db, region);
        }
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
