using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Access;

internal static class FirstAdminKey
{
    /// <summary>The name by which every release knows a configured key. No other key may have it.</summary>
    public const string ConfiguredName = "Matching__AdminKey";

    /// <summary>
    /// Makes the configured key work in place of the one configured before it, also after a deployment is rolled back.
    /// With none configured, a database that has never had an admin key for the whole service gets a new one.
    /// </summary>
    /// <returns>The generated secret, which cannot be shown again; otherwise null.</returns>
    public static Task<string?> EnsureAsync(MatchingDb db, string? configured) =>
        db.InTransactionAsync(async () =>
        {
            await db.LockAsync(AdvisoryLock.Keys);
            if (!string.IsNullOrWhiteSpace(configured))
            {
                await ConfigureAsync(db, configured.Trim());
                return null;
            }

            if (await db.ApiKeys.AnyAsync(key => key.Role == Role.Admin && key.Regions == null))
            {
                return null;
            }

            var secret = ApiKey.NewSecret();
            KeyChange.Add(db, ApiKey.For(secret, "first admin key", Role.Admin));
            return secret;
        });

    private static async Task ConfigureAsync(MatchingDb db, string secret)
    {
        var wanted = await db.ApiKeys.SingleOrDefaultAsync(ApiKey.HasSecret(secret))
            ?? KeyChange.Add(db, ApiKey.For(secret, ConfiguredName, Role.Admin));
        if (wanted.Superseded)
        {
            KeyChange.Reinstate(db, wanted);
        }

        // The setting is no part of the backup, so it speaks for today.
        KeyChange.Confirm(db, wanted);

        // A key that an operator revoked stays so. It replaces nothing then, or no admin could get in.
        if (
            wanted is not { Role: Role.Admin, Regions: null }
            || wanted.StatusAt(DateTimeOffset.UtcNow) != KeyStatus.Active
        )
        {
            return;
        }

        var earlier = db.ApiKeys.Where(key =>
            key.Name == ConfiguredName && key.RevokedAt == null && key.Id != wanted.Id
        );
        foreach (var key in await earlier.ToListAsync())
        {
            KeyChange.Supersede(db, key);
        }
    }
}
