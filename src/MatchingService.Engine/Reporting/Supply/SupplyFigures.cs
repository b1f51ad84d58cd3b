using System.Collections.Concurrent;
using System.Diagnostics;
using MatchingService.Core.Supply;
using MatchingService.Engine.Supply;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Supply;

/// <summary>A region's stock and where it is heading, in brief.</summary>
/// <param name="Stock">The reports in force, with their days worked out where they can be.</param>
internal sealed record RegionSupply(IReadOnlyList<StockReport> Stock, IReadOnlyList<GroupSupply> Groups);

/// <summary>
/// Every region's outlook in brief, for scrapes and overviews. Forecasts are too dear to make for each of those, so
/// they are kept until the stock, the flows or the date change, and for five minutes at most. One reading renews only
/// as many as it can afford, the oldest first.
/// </summary>
internal sealed class SupplyFigures
{
    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan ForRenewing = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ForChanged = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<string, Kept> kept = new();

    public async Task<Dictionary<string, RegionSupply>> ReadAsync(
        MatchingDb db,
        List<Region> regions,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var levels = await db
            .Stock.AsNoTracking()
            .OrderBy(level => level.Product)
            .ThenBy(level => level.BloodType)
            .ToListAsync(cancellation);
        var stock = levels.ToLookup(level => level.RegionId, level => level.ToReport());
        var withFlows = await db
            .Regions.Where(region => db.Flows.Any(flow => flow.RegionId == region.Id))
            .Select(region => region.Id)
            .ToHashSetAsync(cancellation);
        var lastImport = await db
            .AuditEntries.Where(entry => entry.Target == "flows")
            .MaxAsync(entry => (long?)entry.Id, cancellation);
        var figures = new Dictionary<string, RegionSupply>();
        var started = Stopwatch.GetTimestamp();
        foreach (var region in regions.OrderBy(region => kept.GetValueOrDefault(region.Id)?.At).ToList())
        {
            var (today, reports) = (region.DateAt(now), stock[region.Id].ToList());
            if (!withFlows.Contains(region.Id) || reports.TrueForAll(report => report.IsStaleOn(today)))
            {
                figures[region.Id] = AsReported(reports, today);
                continue;
            }

            var inputs = new Inputs(today, region.TargetStockDays, string.Concat(reports), lastImport);
            var last = kept.GetValueOrDefault(region.Id);
            var spent = Stopwatch.GetElapsedTime(started);
            if (
                last?.Inputs != inputs
                    ? spent < ForChanged
                    : spent < ForRenewing && Stopwatch.GetElapsedTime(last.At) > KeptFor
            )
            {
                last = kept[region.Id] = new(
                    inputs,
                    Stopwatch.GetTimestamp(),
                    await ForecastAsync(db, region, today, cancellation)
                );
            }

            figures[region.Id] = last?.Figures ?? AsReported(reports, today);
        }

        return figures;
    }

    private static RegionSupply AsReported(List<StockReport> reports, DateOnly today)
    {
        var stock = StockReport
            .InForce(reports)
            .ConvertAll(report => report.Units == 0 ? report with { Days = report.Days ?? 0 } : report);
        var fresh = stock.Where(report => !report.IsStaleOn(today));
        return new(
            stock,
            [.. fresh.Select(report => new GroupSupply(report.Group, report.Product, report.Days, null, null, null))]
        );
    }

    private static async Task<RegionSupply> ForecastAsync(
        MatchingDb db,
        Region region,
        DateOnly today,
        CancellationToken cancellation
    )
    {
        var products = await SupplyReader.ProductsAsync(db, region, today, cancellation);
        return new(
            [.. products.SelectMany(product => StockReport.InForce(product.Stock).Select(product.Complete))],
            [
                .. products
                    .SelectMany(product => product.Outlooks())
                    .Select(outlook => GroupSupply.Of(outlook, region, SupplyReport.DefaultDays)),
            ]
        );
    }

    private sealed record Inputs(DateOnly Today, double TargetDays, string Stock, long? LastImport);

    private sealed record Kept(Inputs Inputs, long At, RegionSupply Figures);
}
