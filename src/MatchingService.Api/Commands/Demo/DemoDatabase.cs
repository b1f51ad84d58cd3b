using MatchingService.Api.Host;
using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using MatchingService.Storage.Restores;

namespace MatchingService.Api.Commands.Demo;

/// <summary>
/// A database that is the demo's own, held by one demo at a time, with an admin key that lasts as long as this object.
/// </summary>
internal sealed class DemoDatabase(MatchingDb db) : IAsyncDisposable
{
    // Kept as comments on the installation table, so that the schema holds nothing for the demo's sake.
    private const string Filling = "demo: filling";
    private const string Filled = "demo: filled";
    private const string KeyName = "matching demo";

    private static readonly Guid LockId = new("5a3b1e00-0000-4000-8000-00000000de30");

    private JobLock? held;

    public string AdminKey { get; } = ApiKey.NewSecret();

    public bool IsFilled { get; private set; }

    /// <summary>The days whose visits the service has been told of. Null until the donors have been loaded.</summary>
    public int? DaysReported { get; private set; }

    /// <exception cref="BadInputException">
    /// The database holds someone's own data, or another demo is running on it.
    /// </exception>
    public static async Task<DemoDatabase> ClaimAsync(Database database, StorageOptions options)
    {
        var db = database.NewContext();
        try
        {
            var demo = new DemoDatabase(db);
            await demo.ClaimAsync(
                () => DatabaseSetup.PrepareAsync(database, options),
                () => Witness.VisitAsync(database, options, own => SendingHold.ReleaseAsync(own, nothingLost: true))
            );
            return demo;
        }
        catch
        {
            await db.DisposeAsync();
            throw;
        }
    }

    public Task MarkFilledAsync() => db.Database.ExecuteSqlRawAsync($"COMMENT ON TABLE installation IS '{Filled}'");

    public async Task MarkReportedAsync(int days)
    {
        var comment = FormattableString.Invariant($"COMMENT ON COLUMN installation.sandbox_now IS '{days}'");
        await db.Database.ExecuteSqlRawAsync(comment);
        DaysReported = days;
    }

    /// <summary>Nobody need claim them: all reach their donors, but for those that failed or were cancelled.</summary>
    public async Task<ILookup<DateOnly, DemoNotification>> NotificationsAsync(DateOnly from, DateOnly before) =>
        (
            await db
                .Notifications.Where(one => one.Date >= from && one.Date < before)
                .Where(one => one.Status == NotificationStatus.Chosen || one.Status == NotificationStatus.Sent)
                .OrderBy(one => one.Id)
                .Select(one => new DemoNotification(one.Date, one.DonorId, one.RecipientId, one.VisitDate ?? one.Date))
                .ToListAsync()
        ).ToLookup(one => one.Date);

    public async ValueTask DisposeAsync()
    {
        await using (db)
        await using (held)
        {
            await RemoveKeysAsync();
        }
    }

    private async Task ClaimAsync(Func<Task> migrate, Func<Task> releaseCopy)
    {
        held = await JobLock.TryTakeAsync(db, LockId, CancellationToken.None);
        if (held is null)
        {
            throw new BadInputException(
                "A demo is already running on this database. Stop it, or use another --data-dir."
            );
        }

        var mark = await db
            .Database.SqlQuery<string>(
                $"""SELECT coalesce(obj_description(to_regclass('installation'), 'pg_class'), '') AS "Value" """
            )
            .SingleAsync();
        IsFilled = mark == Filled;
        if (!IsFilled && await HoldsOwnDataAsync(resuming: mark == Filling))
        {
            throw new BadInputException(
                "This database holds data that is not the demo's, so nothing was written. Use an empty --data-dir, "
                    + "and unset ConnectionStrings__Matching."
            );
        }

        // Under the service's own name, this connection would look like an older release's.
        await db.Database.ExecuteSqlRawAsync("SET application_name = 'matching (demo)'");
        await migrate();
        if (!IsFilled)
        {
            await db.Database.ExecuteSqlRawAsync($"COMMENT ON TABLE installation IS '{Filling}'");
        }

        DaysReported = await db
            .Database.SqlQuery<int?>(
                $"""
                SELECT col_description(attrelid, attnum)::int AS "Value" FROM pg_attribute
                WHERE attrelid = 'installation'::regclass AND attname = 'sandbox_now'
                """
            )
            .SingleAsync();

        // Its donors are synthetic, so a copy of a demo has lost nothing.
        await releaseCopy();

        // A demo that was killed has left its key behind.
        await RemoveKeysAsync();
        db.Add(ApiKey.For(AdminKey, KeyName, Role.Admin));
        await db.SaveChangesAsync();
    }

    // Asked before any migration, so that a refused database is left exactly as it was.
    private async Task<bool> HoldsOwnDataAsync(bool resuming)
    {
        var tables = await db
            .Database.SqlQuery<string>($"SELECT tablename::text FROM pg_tables WHERE schemaname = current_schema()")
            .ToListAsync();
        if (!tables.Contains("installation"))
        {
            return tables.Exists(table => !table.StartsWith("__", StringComparison.Ordinal));
        }

        var sample = resuming ? SampleRegion.All : [];
        var regions = sample.Select(region => region.Id).Append(Region.DefaultId).ToList();
        var donors = sample.SelectMany(region => region.DonorIds).ToList();
        var recipients = sample.SelectMany(region => region.Sites).Select(site => site.Id).ToList();
        return await db.Installation.AnyAsync(row => row.Sandbox == false)
            || await db.Regions.AnyAsync(region => !regions.Contains(region.Id))
            || await db.Donors.AnyAsync(donor => !donors.Contains(donor.Id))
            || await db.Recipients.AnyAsync(recipient => !recipients.Contains(recipient.Id))
            || await db.Models.AnyAsync(model => model.Source != ModelSource.Starter)
            || (
                !resuming && (await db.Installation.AnyAsync(row => row.Sandbox != null) || await db.ApiKeys.AnyAsync())
            );
    }

    private Task<int> RemoveKeysAsync() => db.ApiKeys.Where(key => key.Name == KeyName).ExecuteDeleteAsync();
}
