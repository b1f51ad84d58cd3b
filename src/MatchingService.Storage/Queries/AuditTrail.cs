using System.Text.Json;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

/// <summary>
/// Adds entries in the name of the context's caller. An entry is saved with the transaction's other changes, so the two
/// are stored together or not at all. Pass nothing that holds a secret or a donor's id.
/// </summary>
internal static class AuditTrail
{
    /// <summary>Adds an entry, unless the target is the same afterwards as it was before.</summary>
    public static void Audit(this MatchingDb db, string action, string target, object? before, object? after)
    {
        if (db.Database.CurrentTransaction is null)
        {
            throw new InvalidOperationException("An audit entry belongs in the transaction of its change.");
        }

        var (was, now) = (Snapshot(before)?.GetRawText(), Snapshot(after)?.GetRawText());
        if (was is null || was != now)
        {
            db.Add(
                new AuditEntry
                {
                    At = DateTimeOffset.UtcNow,
                    By = db.Caller.Kind,
                    KeyId = db.Caller.KeyId,
                    Action = action,
                    Target = target,
                    Before = was,
                    After = now,
                }
            );
        }
    }

    /// <summary>Audits <c>NOUN.create</c>, <c>NOUN.update</c> or <c>NOUN.delete</c>, by which side is null.</summary>
    public static void AuditChange(this MatchingDb db, string noun, string target, object? before, object? after)
    {
        var verb = (before, after) switch
        {
            (null, _) => "create",
            (_, null) => "delete",
            _ => "update",
        };
        if ((before ?? after) is not null)
        {
            db.Audit($"{noun}.{verb}", target, before, after);
        }
    }

    /// <summary>Commits the entry at once. Call it before the first byte leaves, so no export is missed.</summary>
    public static Task AuditExportAsync(this MatchingDb db, string target, object? filter = null) =>
        db.InTransactionAsync(() =>
        {
            db.Audit("export", target, before: null, filter);
            return db.SaveChangesAsync();
        });

    /// <summary>The value as it is now, for one that is about to be changed in place.</summary>
    public static JsonElement? Snapshot(object? value) =>
        value is null ? null : JsonSerializer.SerializeToElement(value, StoredJson.Options);
}
