using MatchingService.Storage.Connections;

namespace MatchingService.Storage.Queries;

/// <summary>
/// Stops every replica from running a day or handing out a notification, while a restored database does not yet know
/// who was notified and who opted out after its backup. Nor does it know which keys were revoked, so all are suspended.
/// </summary>
internal static class SendingHold
{
    private const string Target = "sending";

    /// <summary>
    /// Begins a new lineage, by which every process learns of it. A hold that is already in place keeps its start. The
    /// caller's transaction holds <see cref="AdvisoryLock.Keys"/>.
    /// </summary>
    public static async Task BeginAsync(MatchingDb db, string cause, string? folderBirth)
    {
        await db.Database.ExecuteSqlAsync(
            $"""
            SELECT renew_lineage({cause}, {folderBirth});
            UPDATE installation SET sending_held_at = coalesce(sending_held_at, now())
            """
        );
        var suspendedKeys = await db.Database.ExecuteSqlAsync(
            $"UPDATE api_keys SET suspended_at = now() WHERE suspended_at IS NULL AND revoked_at IS NULL"
        );
        db.Audit("sending.hold", Target, before: null, new { cause, suspendedKeys });
    }

    /// <summary>On an operator's word. Under a hold that is on, the keys that were confirmed since stay confirmed.</summary>
    public static Task BeginUnlessOnAsync(MatchingDb db, string? folderBirth) =>
        db.InTransactionAsync(async () =>
        {
            await db.LockAsync(AdvisoryLock.Keys);
            if (!await IsOnAsync(db))
            {
                await BeginAsync(db, "An operator ran 'matching restore'.", folderBirth);
            }

            return true;
        });

    /// <param name="nothingLost">Also confirms the keys that this hold suspended, and none that an earlier one did.</param>
    /// <returns>False where sending was not held.</returns>
    public static Task<bool> ReleaseAsync(MatchingDb db, bool nothingLost = false) =>
        db.InTransactionAsync(async () =>
        {
            await db.LockAsync(AdvisoryLock.Keys);
            var confirmedKeys = await db.Database.ExecuteSqlAsync(
                $"""
                UPDATE api_keys SET suspended_at = NULL FROM installation
                WHERE {nothingLost} AND suspended_at >= sending_held_at
                """
            );
            var wasHeld =
                await db.Database.ExecuteSqlAsync(
                    $"UPDATE installation SET sending_held_at = NULL WHERE sending_held_at IS NOT NULL"
                ) > 0;
            if (wasHeld)
            {
                db.Audit("sending.release", Target, before: null, new { nothingLost, confirmedKeys });
            }

            return wasHeld;
        });

    /// <summary>It is also on while the server's triggers are off, since a run would then record no notification's date.</summary>
    public static Task<bool> IsOnAsync(MatchingDb db, CancellationToken cancellation = default) =>
        db
            .Database.SqlQueryRaw<bool>(
                $"""
                SELECT NOT EXISTS (SELECT FROM installation WHERE sending_held_at IS NULL)
                    OR {GuardsOffException.Condition} AS "Value"
                """
            )
            .SingleAsync(cancellation);

    /// <exception cref="SendingHeldException">The hold is on.</exception>
    public static async Task RequireOffAsync(MatchingDb db, CancellationToken cancellation = default)
    {
        if (await IsOnAsync(db, cancellation))
        {
            throw new SendingHeldException($"Sending is held after a restore. {SendingHeldException.Remedy}");
        }
    }
}

internal sealed class SendingHeldException(string message) : Exception(message)
{
    public const string Remedy =
        "An operator releases it with 'matching restore --sent FILE --opt-outs FILE', "
        + "or after a planned move with 'matching restore --nothing-lost'.";
}
