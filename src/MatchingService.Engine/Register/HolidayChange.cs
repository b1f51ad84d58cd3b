using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Register;

internal static class HolidayChange
{
    /// <summary>Makes these the region's only holidays, in one statement, so that one that stays never reopens a site.</summary>
    public static Task ReplaceAsync(MatchingDb db, string regionId, IEnumerable<(DateOnly Date, string? Name)> holidays)
    {
        var byDate = holidays.GroupBy(holiday => holiday.Date, holiday => holiday.Name?.Trim()).ToList();
        var dates = byDate.ConvertAll(names => names.Key);
        var joined = byDate.ConvertAll(names =>
            string.Join("; ", names.Where(name => !string.IsNullOrEmpty(name)).Distinct().Order(StringComparer.Ordinal))
        );
        return db.InTransactionAsync(async () =>
        {
            await ApplyAsync(db, [regionId], () => db.Database.ExecuteSqlAsync(
                    $"""
                    WITH gone AS (DELETE FROM holidays WHERE region_id = {regionId} AND date <> ALL({dates}))
                    INSERT INTO holidays (region_id, date, name)
                    SELECT {regionId}, date, nullif(name, '') FROM unnest({dates}, {joined}) AS given (date, name)
                    ON CONFLICT (region_id, date) DO UPDATE SET name = excluded.name
                    """
                ));
            return regionId;
        });
    }

    /// <summary>Changes the holidays of these regions in the caller's transaction, and audits the dates that then differ.</summary>
    public static async Task ApplyAsync(MatchingDb db, IReadOnlyList<string> regionIds, Func<Task> change)
    {
        foreach (var id in regionIds.Order(StringComparer.Ordinal))
        {
            await db.LockRegionAsync(id);
        }

        var before = await ReadAsync(db, regionIds);
        await change();
        var after = await ReadAsync(db, regionIds);
        foreach (var id in regionIds)
        {
            db.Audit(
                "holidays.update",
                $"regions/{id}/holidays",
                before[id].Except(after[id]).ToList(),
                after[id].Except(before[id]).ToList()
            );
        }
    }

    private static async Task<ILookup<string, Entry>> ReadAsync(MatchingDb db, IReadOnlyList<string> regionIds)
    {
        List<Holiday> holidays = await db
            .Holidays.AsNoTracking()
            .Where(holiday => regionIds.Contains(holiday.RegionId))
            .OrderBy(holiday => holiday.Date)
            .ToListAsync();
        return holidays.ToLookup(holiday => holiday.RegionId, holiday => new Entry(holiday.Date, holiday.Name));
    }

    private sealed record Entry(DateOnly Date, string? Name);
}
