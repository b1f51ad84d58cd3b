using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Overview;

/// <summary>One region at a glance.</summary>
/// <param name="Today">The date in the region's zone.</param>
/// <param name="Recipients">Those that are not retired.</param>
/// <param name="Run">Today's run; null until it starts.</param>
/// <param name="Unsent">Today's notifications that wait for a sender, those of appeals included.</param>
/// <param name="Period">The days that fairness and the gain cover.</param>
/// <param name="Assessed">Null until a recipient is owed something in the period.</param>
/// <param name="Target">What the period's policies aim for. Null where <c>assessed</c> is.</param>
/// <param name="Shortfall">
/// How far <c>assessed</c> is under the target, beyond what chance explains. Null with no target.
/// </param>
/// <param name="WeightVsRand">The gain: the weight matched over what <c>rand</c> would have matched.</param>
/// <param name="LowestStock">The blood group with the fewest days, of those whose report still holds.</param>
/// <param name="ShortDates">The dates that runs can invite to, and that are projected to end under 90% full.</param>
/// <param name="LowestStaleStock">The same as <c>lowestStock</c>, of the reports that are too old to hold.</param>
/// <param name="ShortAppeals">The open appeals that expect under 90% of their actions.</param>
/// <param name="UnsentFollowUps">The follow-ups that no sender has acked.</param>
/// <param name="FollowUpWaitSeconds">How long the oldest of them has been ready to send.</param>
internal sealed record RegionSummary(
    string Region,
    DateOnly Today,
    long Donors,
    long Recipients,
    TodaysRun? Run,
    long Unsent,
    Period Period,
    AssessedFairness? Assessed,
    FairnessTarget? Target,
    double? Shortfall,
    double? WeightVsRand,
    LowestStock? LowestStock,
    int ShortDates,
    LowestStock? LowestStaleStock,
    int ShortAppeals,
    int UnsentFollowUps,
    double FollowUpWaitSeconds
)
{
    /// <param name="regions">Some or all of those that <paramref name="figures"/> has.</param>
    public static async Task<List<RegionSummary>> ReadAsync(
        MatchingDb db,
        List<Region> regions,
        Dictionary<string, RegionFigures> figures,
        CancellationToken cancellation
    )
    {
        var periods = regions.ConvertAll(region => region.PeriodOf(figures[region.Id].Need.Today));
        var gains = await db.EntriesOf(regions.ConvertAll(region => region.Id), periods)
            .GroupBy(entry => entry.RegionId)
            .Select(own => new
            {
                own.Key,
                Weight = own.Sum(entry => entry.Weight),
                Rand = own.Sum(entry => entry.RandWeight),
            })
            .ToDictionaryAsync(
                total => total.Key,
                total => FairnessQuery.Against(total.Weight, total.Rand),
                cancellation
            );
        return
        [
            .. regions.Zip(periods, (region, period) =>
                Of(figures[region.Id], period, gains.GetValueOrDefault(region.Id))
            ),
        ];
    }

    private static RegionSummary Of(RegionFigures figures, Period period, double? weightVsRand)
    {
        var today = figures.Need.Today;
        var run = figures.Runs?.Latest;
        LowestStock? Lowest(bool isStale) =>
            figures
                .Need.Stock.Where(level => level.Days is not null && level.IsStaleOn(today) == isStale)
                .OrderBy(level => level.Days)
                .ThenBy(level => (level.Product, level.Group))
                .Select(level => new LowestStock(level.Group, level.Product, level.Days!.Value))
                .FirstOrDefault();
        return new(
            figures.Id,
            today,
            figures.Donors,
            figures.Recipients,
            run?.Date == today ? new TodaysRun(run.Id, run.Status, run.Notified) : null,
            figures.Unsent,
            period,
            figures.Fairness?.Assessed,
            figures.Fairness?.Target,
            figures.Fairness?.Shortfall,
            weightVsRand,
            Lowest(isStale: false),
            (int)(figures.Need.ShortDates ?? 0),
            Lowest(isStale: true),
            figures.Appeals.Short,
            figures.FollowUps.Waiting,
            figures.FollowUps.OldestSeconds
        );
    }
}

/// <summary>A run in brief. <c>GET /match/runs/{id}</c> has the rest.</summary>
internal sealed record TodaysRun(Guid Id, JobStatus Status, int Notified);

/// <summary>A blood group and product, and how many days its stock will last.</summary>
internal sealed record LowestStock(StockGroup BloodType, Product Product, double Days);
