using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Storage.Restores;

/// <summary>What a restore has left for an operator to do.</summary>
internal sealed record HoldFigures(bool IsSendingHeld, int SuspendedKeys)
{
    public static async Task<HoldFigures> ReadAsync(MatchingDb db, CancellationToken cancellation)
    {
        var doubted = await db.ApiKeys.AsNoTracking().Where(key => key.SuspendedAt != null).ToListAsync(cancellation);
        return new(
            await SendingHold.IsOnAsync(db, cancellation),
            doubted.Count(key => key.StatusAt(DateTimeOffset.UtcNow) == KeyStatus.Suspended)
        );
    }
}
