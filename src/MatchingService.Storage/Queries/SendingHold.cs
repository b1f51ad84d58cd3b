namespace MatchingService.Storage.Queries;

/// <summary>
/// Stops every replica from running a day or handing out a notification, while a restored database does not yet know
/// who was notified and who opted out after its backup.
/// </summary>
internal static class SendingHold
{
    /// <summary>A hold that is already in place keeps its start.</summary>
    public static Task BeginAsync(MatchingDb db) =>
        db.Database.ExecuteSqlAsync($"UPDATE installation SET sending_held_at = coalesce(sending_held_at, now())");

    public static Task ReleaseAsync(MatchingDb db) =>
        db.Database.ExecuteSqlAsync($"UPDATE installation SET sending_held_at = NULL");

    public static Task<bool> IsOnAsync(MatchingDb db, CancellationToken cancellation = default) =>
        db.Installation.AnyAsync(row => row.SendingHeldAt != null, cancellation);

    /// <exception cref="SendingHeldException">The hold is on.</exception>
    public static async Task RequireOffAsync(MatchingDb db, CancellationToken cancellation = default)
    {
        if (await IsOnAsync(db, cancellation))
        {
            throw new SendingHeldException();
        }
    }
}

internal sealed class SendingHeldException()
    : Exception(
        "Sending is held after a restore. An operator releases it with 'matching restore --sent FILE --opt-outs FILE'."
    );
