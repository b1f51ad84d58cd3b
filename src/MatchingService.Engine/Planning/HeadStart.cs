using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Planning;

/// <summary>Reads the <see cref="PeriodSoFar"/> from the ledger.</summary>
internal static class HeadStart
{
    /// <summary>The problem of the days ahead, which makes up for the days behind.</summary>
    public static async Task<MatchingProblem> ProblemAsync(
        MatchingDb db,
        UpcomingDonors donors,
        string arm,
        CancellationToken cancellation
    )
    {
        var day = donors.Day;
        var daysBehind = new Period(day.Region.PeriodOf(day.Date).From, day.Date.AddDays(-1));
        var armKey = day.Experiment is null ? null : new ArmKey(day.Experiment.Id, arm);
        var past = await db.BalancesAsync(day.Region.Id, daysBehind, armKey, cancellation);
        var behind = Array.ConvertAll(day.Recipients, recipient => past.GetValueOrDefault(recipient.Id));
        var soFar = new PeriodSoFar(
            Array.ConvertAll(behind, balance => balance.Weight),
            Array.ConvertAll(behind, balance => balance.Owed),
            past.Values.Sum(balance => balance.Weight),
            past.Values.Sum(balance => balance.Notifications)
        );
        return soFar.FollowedBy(donors.ToProblem());
    }
}
