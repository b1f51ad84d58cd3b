using MatchingService.Core.Planning.Problem;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Planning;

/// <summary>What each recipient has got, and has been owed, in the period so far.</summary>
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
        var region = new Balance(
            past.Values.Sum(one => one.Weight),
            past.Values.Sum(one => one.Owed),
            past.Values.Sum(one => one.Notifications)
        );

        var ahead = donors.ToProblem();
        return ahead with
        {
            HeadStart = Array.ConvertAll(behind, balance => balance.Weight),
            Normalization = [.. ahead.Normalization.Zip(behind, (toCome, balance) => toCome + balance.Owed)],
            IsSmall = ExpectedSmall.WhoIsSmall(ahead, behind, region),
        };
    }
}
