using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Access;

/// <summary>Every change to a key, with its audit entry, whether a route, a command or a setting asks for it.</summary>
internal static class KeyChange
{
    public static Task<ApiKey> CreateAsync(MatchingDb db, ApiKey key) =>
        db.InTransactionAsync(() => Task.FromResult(Add(db, key)));

    /// <summary>Revokes a key for good, even one that a change of the configured key had only set aside.</summary>
    /// <returns>False where there is no such key.</returns>
    public static Task<bool> RevokeAsync(MatchingDb db, string id) =>
        db.InTransactionAsync(async () =>
        {
            await db.LockAsync(AdvisoryLock.Keys);
            if (await db.ApiKeys.FindAsync(id) is not { } key)
            {
                return false;
            }

            if (key.RevokedAt is null || key.Superseded)
            {
                SetState(db, key, "key.revoke", DateTimeOffset.UtcNow, superseded: false);
            }

            return true;
        });

    /// <summary>Lets a suspended key work again. Any other key stays as it is.</summary>
    /// <returns>Null where there is no such key.</returns>
    public static Task<ApiKey?> ConfirmAsync(MatchingDb db, string id) =>
        db.InTransactionAsync(async () =>
        {
            await db.LockAsync(AdvisoryLock.Keys);
            var key = await db.ApiKeys.FindAsync(id);
            if (key is not null)
            {
                Confirm(db, key);
            }

            return key;
        });

    /// <summary>The caller holds <see cref="AdvisoryLock.Keys"/>.</summary>
    public static void Confirm(MatchingDb db, ApiKey key)
    {
        var before = KeyView.Of(key);
        key.SuspendedAt = null;
        db.Audit("key.confirm", $"keys/{key.Id}", before, KeyView.Of(key));
    }

    /// <summary>Runs in the caller's transaction.</summary>
    public static ApiKey Add(MatchingDb db, ApiKey key)
    {
        db.Add(key);
        db.Audit("key.create", $"keys/{key.Id}", before: null, KeyView.Of(key));
        return key;
    }

    /// <summary>The caller holds <see cref="AdvisoryLock.Keys"/>.</summary>
    public static void Supersede(MatchingDb db, ApiKey key) =>
        SetState(db, key, "key.supersede", DateTimeOffset.UtcNow, superseded: true);

    /// <summary>The caller holds <see cref="AdvisoryLock.Keys"/>.</summary>
    public static void Reinstate(MatchingDb db, ApiKey key) =>
        SetState(db, key, "key.reinstate", revokedAt: null, superseded: false);

    private static void SetState(MatchingDb db, ApiKey key, string action, DateTimeOffset? revokedAt, bool superseded)
    {
        var before = KeyView.Of(key);
        key.RevokedAt = revokedAt;
        key.Superseded = superseded;
        db.Audit(action, $"keys/{key.Id}", before, KeyView.Of(key));
    }
}
