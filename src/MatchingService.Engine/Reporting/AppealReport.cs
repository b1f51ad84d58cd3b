using MatchingService.Engine.Appeals;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting;

/// <summary>What some appeals asked for, and what they brought.</summary>
/// <param name="Open">Those that are neither closed nor past their visit date.</param>
/// <param name="Short">The open ones that expect under 90% of their actions.</param>
/// <param name="Actions">The actions asked for.</param>
/// <param name="Notified">The notifications made, those cancelled or failed since included.</param>
/// <param name="Lost">Those of them that failed or were cancelled.</param>
/// <param name="Expected">The sum of the others' weights.</param>
/// <param name="Shortfall">The sum of each appeal's own, since what one has over helps no other.</param>
internal sealed record AppealReport(
    int Appeals,
    int Open,
    int Short,
    double Actions,
    long Notified,
    long Lost,
    double Expected,
    double Shortfall,
    long MeaningfulActions
)
{
    private const double ShortUnder = 0.9;

    /// <param name="regions">Those of the appeals.</param>
    public static async Task<Dictionary<string, AppealReport>> ByRegionAsync(
        MatchingDb db,
        IQueryable<Appeal> appeals,
        List<Region> regions,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var states = await AppealState.ReadAsync(
            db,
            await appeals.AsNoTracking().ToListAsync(cancellation),
            cancellation
        );
        var inRegion = states.ToLookup(state => state.Appeal.RegionId);
        return regions.ToDictionary(region => region.Id, region => Of([.. inRegion[region.Id]], region.DateAt(now)));
    }

    private static AppealReport Of(List<AppealState> states, DateOnly today)
    {
        var open = states.FindAll(state => state.StatusOn(today) == AppealStatus.Open);
        return new(
            states.Count,
            open.Count,
            open.Count(state => state.Expected < ShortUnder * state.Appeal.Actions),
            states.Sum(state => state.Appeal.Actions),
            states.Sum(state => (long)state.Notified),
            states.Sum(state => (long)(state.Notified - state.Live)),
            states.Sum(state => state.Expected),
            states.Sum(state => state.Shortfall),
            states.Sum(state => (long)state.MeaningfulActions)
        );
    }
}
