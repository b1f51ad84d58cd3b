using MatchingService.Engine.Snapshot;
using MatchingService.Tables;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>Warns where a file lowers slots below what is already filled.</summary>
internal static class FilledSlots
{
    private const string Tallies =
        "JOIN visit_tallies v ON v.recipient_id = r.id "
        + "LEFT JOIN availability a ON a.recipient_id = r.id AND a.date = v.date";

    /// <summary>Checks the slots of <c>staged_dates</c>.</summary>
    public static Task WarnOfDatesAsync(Staging staging) =>
        WarnAsync(
            staging,
            $"staged_dates s JOIN recipients r ON r.id = s.recipient_id {Tallies} WHERE v.date = s.date"
        );

    /// <summary>Checks recipients' own slots, on the dates that have none of theirs.</summary>
    public static Task WarnOfRecipientsAsync(Staging staging) =>
        WarnAsync(
            staging,
            $"staged s JOIN recipients r ON r.id = s.id {Tallies} WHERE NOT s.rejected AND a.slots IS NULL"
        );

    private static async Task WarnAsync(Staging staging, string rows)
    {
        // A full date is over its slots by part of a notification, so sending the same slots again is no cause to warn.
        var sql = $"""
            SELECT s.row::int, r.region_id, r.id AS recipient_id, v.date, s.slots::int FROM {rows}
                AND v.date >= '{staging.Dates.EarliestToday:O}' AND s.slots IS NOT NULL
                AND coalesce(s.slots < coalesce(a.slots, r.slots), true)
            ORDER BY s.row, v.date
            """;
        var lowered = await staging.Db.Database.SqlQueryRaw<Lowered>(sql).ToListAsync(staging.Cancellation);
        var ofRegion = lowered.ToLookup(date => date.RegionId, date => date.RecipientId);
        var scopes = staging
            .Regions.Where(region => ofRegion.Contains(region.Id))
            .Select(region => new FillScope(
                region,
                region.DateAt(staging.Dates.Now),
                staging.Dates.EarliestToday,
                ofRegion[region.Id].ToHashSet()
            ));
        var fills = await RegionFills.ReadAsync(staging.Db, [.. scopes], staging.Cancellation);
        var header = staging.Table.Header;
        var column = Math.Max(header.Find(DateColumns.Slots), header.Find(DateColumns.DateSlots));
        foreach (var (row, regionId, recipientId, date, slots) in lowered)
        {
            if (fills.GetValueOrDefault(regionId)?.Of(recipientId, date) is { } fill && fill.Filled > slots)
            {
                var message =
                    $"{(fill.Bookings > 0 ? "Bookings and notifications" : "Notifications")} already fill {fill.Filled:0.0} "
                    + $"slots of {RowProblem.Quote(recipientId)} on {date:O}, which is more than the new {slots}. "
                    + "It takes no more, and those that were sent stand.";
                staging.Findings.Warning(new RowProblem(row, column < 0 ? null : header.Names[column], message));
            }
        }
    }

    private sealed record Lowered(int Row, string RegionId, string RecipientId, DateOnly Date, int Slots);
}
