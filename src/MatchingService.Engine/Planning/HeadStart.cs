using MatchingService.Core.Planning.Problem;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Queries;

namespace MatchingService.Engine.Planning;

/// <summary>Gives a plan what its arm has matched in the period so far.</summary>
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
        var armKey = day.Experiment is null ? null : new ArmKey(day.Experiment.Id, arm);
        var soFar = await PeriodLedger.SoFarAsync(db, day, armKey, cancellation);
        return soFar.FollowedBy(donors.ToProblem());
    }
}
