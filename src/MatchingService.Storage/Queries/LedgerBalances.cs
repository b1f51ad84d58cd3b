using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

/// <summary>What a recipient has received over some days, and what it was owed.</summary>
/// <param name="Weight">Y_v.</param>
/// <param name="Owed">m_v, with each day's priority already in it. It is not capped at the recipient's slots.</param>
/// <param name="Notifications">Those that make up <paramref name="Weight"/>: neither failed nor cancelled.</param>
internal readonly record struct Balance(double Weight, double Owed, long Notifications)
{
    /// <summary>Set where it is assessed as an event with slots, which never counts toward the greatest share.</summary>
    public bool IsDrive { get; init; }
}

/// <param name="Limited">Whether slots limited it on every one of those days.</param>
internal sealed record RecipientBalance(string RegionId, string RecipientId, Balance Balance, bool Limited);

internal static class LedgerBalances
{
    /// <summary>Each recipient's balance, by id. One that has no ledger row is left out.</summary>
    /// <param name="arm">Null for the whole region.</param>
    public static Task<Dictionary<string, Balance>> BalancesAsync(
        this MatchingDb db,
        string regionId,
        Period days,
        ArmKey? arm,
        CancellationToken cancellation
    ) =>
        db.EntriesOf(regionId, days, arm)
            .ByRecipient()
            .ToDictionaryAsync(total => total.RecipientId, total => total.Balance, cancellation);

    public static IQueryable<RecipientBalance> ByRecipient(this IQueryable<LedgerEntry> entries) =>
        entries
            .GroupBy(entry => new { entry.RegionId, entry.RecipientId })
            .Select(rows => new RecipientBalance(
                rows.Key.RegionId,
                rows.Key.RecipientId,
                new Balance(
                    rows.Sum(row => row.Weight),
                    rows.Sum(row => row.Owed),
                    rows.Sum(row => (long)(row.Notifications - row.Failed - row.Cancelled))
                ),
                rows.Count(row => !row.Limited) == 0
            ));
}
