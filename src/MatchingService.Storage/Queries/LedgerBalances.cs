using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

/// <summary>What a recipient has received over some days, and what it was owed.</summary>
/// <param name="Weight">Y_v.</param>
/// <param name="Owed">m_v, with the priority already in it.</param>
/// <param name="Notifications">The notifications that make up <paramref name="Weight"/>.</param>
internal readonly record struct Balance(double Weight, double Owed, long Notifications);

/// <summary>One arm of one experiment.</summary>
internal sealed record ArmKey(string ExperimentId, string Name);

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
    )
    {
        var (experimentId, armName) = (arm?.ExperimentId, arm?.Name);
        return db.LedgerOf(regionId, days.From, days.To)
            .Where(entry =>
                experimentId == null || (entry.Run.ExperimentId == experimentId && entry.Row.Arm == armName)
            )
            .Join(
                db.Recipients,
                entry => entry.Row.RecipientId,
                recipient => recipient.Id,
                (entry, recipient) => new { entry.Row, recipient.Priority }
            )
            .GroupBy(entry => entry.Row.RecipientId)
            .Select(rows => new
            {
                rows.Key,
                Weight = rows.Sum(entry => entry.Row.Weight),
                Owed = rows.Sum(entry => entry.Row.RandWeight * entry.Priority),
                Notifications = rows.Sum(entry => (long)entry.Row.Notifications),
            })
            .ToDictionaryAsync(
                total => total.Key,
                total => new Balance(total.Weight, total.Owed, total.Notifications),
                cancellation
            );
    }
}
