using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Access;

internal static class FirstAdminKey
{
    private const string ConfiguredName = "Matching__AdminKey";

    /// <summary>
    /// Stores the configured key and revokes the one configured before it. A revoked key stays revoked. With none
    /// configured, a database that has never had an admin key gets a new one.
    /// </summary>
    /// <returns>The generated secret, which cannot be shown again; otherwise null.</returns>
    public static Task<string?> EnsureAsync(MatchingDb db, string? configured) =>
        db.InTransactionAsync(async () =>
        {
            await db.LockAsync(AdvisoryLock.Keys);
            if (string.IsNullOrWhiteSpace(configured))
            {
                if (await db.ApiKeys.AnyAsync(key => key.Role == Role.Admin))
                {
                    return null;
                }

                var secret = ApiKey.NewSecret();
                db.Add(ApiKey.For(secret, "first admin key", Role.Admin));
                return secret;
            }

            var wanted = ApiKey.For(configured.Trim(), ConfiguredName, Role.Admin);
            if (!await db.ApiKeys.AnyAsync(key => key.Hash == wanted.Hash))
            {
                await db
                    .ApiKeys.Where(key => key.Name == ConfiguredName && key.RevokedAt == null)
                    .ExecuteUpdateAsync(set => set.SetProperty(key => key.RevokedAt, DateTimeOffset.UtcNow));
                db.Add(wanted);
            }

            return null;
        });
}
