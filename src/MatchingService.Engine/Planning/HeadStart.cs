using MatchingService.Core.Planning;
using MatchingService.Storage;
using MatchingService.Storage.Queries;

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
        var past = await db.LedgerOf(day.Region.Id, day.Region.PeriodOf(day.Date).From, day.Date.AddDays(-1))
            .Where(entry =>
                day.Experiment == null || (entry.Run.ExperimentId == day.Experiment.Id && entry.Row.Arm == arm)
            )
            .GroupBy(entry => entry.Row.RecipientId, entry => entry.Row)
            .Select(rows => new
            {
                rows.Key,
                Weight = rows.Sum(row => row.Weight),
                Rand = rows.Sum(row => row.RandWeight),
            })
            .ToDictionaryAsync(total => total.Key, total => (total.Weight, total.Rand), cancellation);
        var owedSoFar = day.Recipients.Select(recipient =>
            past.GetValueOrDefault(recipient.Id).Rand * recipient.Priority
        );
        var ahead = donors.ToProblem();
        return ahead with
        {
            HeadStart = Array.ConvertAll(day.Recipients, recipient => past.GetValueOrDefault(recipient.Id).Weight),
            Normalization = [.. ahead.Normalization.Zip(owedSoFar, (toCome, soFar) => toCome + soFar)],
        };
    }
}
