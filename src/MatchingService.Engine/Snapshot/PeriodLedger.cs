using MatchingService.Core.Planning;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>Reads the <see cref="PeriodSoFar"/> from the ledger.</summary>
internal static class PeriodLedger
{
    /// <param name="arm">Null for the whole region.</param>
    public static async Task<PeriodSoFar> SoFarAsync(
        MatchingDb db,
        RegionDay day,
        ArmKey? arm,
        CancellationToken cancellation
    )
    {
        var daysBehind = new Period(day.Region.PeriodOf(day.Date).From, day.Date.AddDays(-1));
        var past = await db.BalancesAsync(day.Region.Id, daysBehind, arm, cancellation);
        var behind = Array.ConvertAll(day.Recipients, recipient => past.GetValueOrDefault(recipient.Id));
        return new(
            Array.ConvertAll(behind, balance => balance.Weight),
            Array.ConvertAll(behind, balance => balance.Owed),
            past.Values.Sum(balance => balance.Weight),
            past.Values.Sum(balance => balance.Notifications)
        );
    }
}
