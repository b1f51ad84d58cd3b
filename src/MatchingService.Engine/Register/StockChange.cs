using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Storage;
using MatchingService.Storage.Queries;

namespace MatchingService.Engine.Register;

internal static class StockChange
{
    /// <summary>
    /// Changes the stock of these regions in the caller's transaction, and audits each one that then differs. Changes
    /// to a region take turns, so each entry starts where the one before it ended.
    /// </summary>
    public static async Task ApplyAsync(MatchingDb db, IReadOnlyList<string> regionIds, Func<Task> change)
    {
        foreach (var id in regionIds.Order(StringComparer.Ordinal))
        {
            await db.LockRegionAsync(id);
        }

        var before = await ReadAsync(db, regionIds);
        await change();
        await db.SaveChangesAsync();
        var after = await ReadAsync(db, regionIds);
        foreach (var id in regionIds)
        {
            db.Audit("stock.update", $"regions/{id}/stock", before[id].ToList(), after[id].ToList());
        }
    }

    private static async Task<ILookup<string, Level>> ReadAsync(MatchingDb db, IReadOnlyList<string> regionIds)
    {
        var levels = await db
            .Stock.AsNoTracking()
            .Where(level => regionIds.Contains(level.RegionId))
            .OrderBy(level => level.BloodType)
            .ThenBy(level => level.Product)
            .ToListAsync();
        return levels.ToLookup(
            level => level.RegionId,
            level => new Level(level.BloodType, level.Product, level.Days, level.Units, level.ReportedOn)
        );
    }

    private sealed record Level(
        StockGroup BloodType,
        Product Product,
        double? Days,
        double? Units,
        DateOnly ReportedOn
    );
}
