using System.Runtime.CompilerServices;
using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Engine.Snapshot;
using MatchingService.Engine.Supply;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Need;

/// <summary>Reads the calendars, the bookings and the tallies, and never the notifications.</summary>
internal static class NeedQuery
{
    public const int DefaultDays = 14;
    public const int MaxDays = 366;

    private const int MostHeld = 50_000;

    public static async Task<NeedReport> ReadAsync(
        MatchingDb db,
        Region region,
        Period dates,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var today = region.DateAt(now);
        var fills = await RegionFills.ReadAsync(db, new FillScope(region, today, today, []), cancellation);
        var response = fills.Response;
        return new(
            region.Id,
            dates.From,
            dates.To,
            DatesAsync(db, region, dates, now, cancellation),
            await GroupsAsync(db, region, dates, today, response.VisitsForEachPredicted, cancellation),
            new Learnt(
                response.Feed,
                response.Terms.Model is "" ? null : response.Terms.Model,
                Math.Round(response.UsualRatio, 3),
                fills.LearntShowRate
            )
        );
    }

    /// <summary>A year of a country has a million, so they are read some days at a time, as the answer is written.</summary>
    private static async IAsyncEnumerable<DateNeed> DatesAsync(
        MatchingDb db,
        Region region,
        Period dates,
        DateTimeOffset now,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var today = region.DateAt(now);
        var projections = (await FillProjection.ReadAsync(db, [region], now, cancellation)).ToDictionary(
            date => (date.Offer.RecipientId, date.Offer.Date),
            date => (double?)date.Projected
        );
        var prices = await SlotPriceList.ReadAsync(db, region, cancellation);
        var recipients = await db.Recipients.CountAsync(one => one.RegionId == region.Id, cancellation);
        foreach (var days in dates.Dates().Chunk(Math.Max(1, MostHeld / (recipients + 1))))
        {
            var (from, to) = (days[0], days[^1]);
            var slotted = await SlottedDatesAsync(db, region, new(from, to), today, cancellation);
            var ids = slotted.Select(date => date.RecipientId).Distinct().ToList();
            var fills = await RegionFills.ReadAsync(
                db,
                new FillScope(region, today, from, ids) { To = to },
                cancellation
            );
            var tallies = await db
                .VisitTallies.AsNoTracking()
                .Where(tally => ids.Contains(tally.RecipientId) && tally.Date >= from && tally.Date <= to)
                .ToDictionaryAsync(tally => (tally.RecipientId, tally.Date), cancellation);
            foreach (var date in slotted)
            {
                var key = (date.RecipientId, date.Date);
                var tally = tallies.GetValueOrDefault(key);
                var fill = fills.Of(date.RecipientId, date.Date);
                var isTooLate = date.Date < region.VisitWindowOf(today).From;
                yield return new DateNeed(
                    date.RecipientId,
                    date.RecipientName,
                    date.Date,
                    date.Slots,
                    fill.Bookings,
                    fill.Expected,
                    fill.Filled,
                    tally?.Notifications ?? 0,
                    tally?.MeaningfulActions ?? 0,
                    tally?.Donations ?? 0,
                    isTooLate ? fill.Filled : projections.GetValueOrDefault(key),
                    prices.Of(date.RecipientId, date.Date, hasRoom: fill.Room(date.Slots) > 0)
                )
                {
                    MovedTo = date.MovedToDate is null
                        ? null
                        : new() { RecipientId = date.MovedToRecipientId, Date = date.MovedToDate },
                };
            }
        }
    }

    /// <summary>Past dates as their runs saw them, and the others as they are now.</summary>
    private static Task<List<SlottedDate>> SlottedDatesAsync(
        MatchingDb db,
        Region region,
        Period dates,
        DateOnly today,
        CancellationToken cancellation
    ) =>
        db
            .Database.SqlQuery<SlottedDate>(
                $"""
                SELECT recipient_id,
                    CASE WHEN {!db.Caller.IsScoped} OR p.region_id = ANY({db.Caller.Regions ?? []}) THEN name END
                        AS recipient_name,
                    date, o.slots, NULL AS moved_to_recipient_id, NULL::date AS moved_to_date
                FROM offered_dates o JOIN recipients p ON id = recipient_id
                WHERE o.region_id = {region.Id} AND date BETWEEN {dates.From} AND {dates.To} AND date < {today}
                UNION ALL
                SELECT p.id, p.name, visit.date, CASE WHEN open THEN coalesce(a.slots, p.slots) ELSE 0 END,
                    a.moved_to_recipient_id, a.moved_to_date
                FROM recipients p
                CROSS JOIN (
                    SELECT {dates.From} + day AS date FROM generate_series(0, {dates.CountDays() - 1}) AS day
                    WHERE {dates.From} + day >= {today}) AS visit
                LEFT JOIN availability a ON a.recipient_id = p.id AND a.date = visit.date
                CROSS JOIN LATERAL (SELECT recipient_is_open(p, a, {today}, visit.date) AS open) AS opening
                WHERE p.region_id = {region.Id} AND coalesce(a.slots, p.slots) IS NOT NULL AND (open OR EXISTS (
                    SELECT FROM visit_tallies WHERE recipient_id = p.id AND date = visit.date AND notifications + booked > 0))
                ORDER BY date, recipient_id
                """
            )
            .ToListAsync(cancellation);

    private static async Task<List<GroupNeed>> GroupsAsync(
        MatchingDb db,
        Region region,
        Period dates,
        DateOnly today,
        double visitsForEachPredicted,
        CancellationToken cancellation
    )
    {
        var stock = await SupplyReader.DaysOfStockAsync(db, region, today, cancellation);
        var tallies = (
            await db
                .GroupTallies.AsNoTracking()
                .Where(tally =>
                    tally.RegionId == region.Id
                    && tally.Date >= dates.From
                    && tally.Date <= dates.To
                    && tally.Notifications > 0
                )
                .ToListAsync(cancellation)
        ).ToLookup(tally => tally.BloodType);

        return
        [
            .. Enum.GetValues<BloodGroup>()
                .Append(GroupTally.Unknown)
                .Where(group =>
                    group is >= BloodGroup.ONegative and <= BloodGroup.ABPositive
                    || stock.Exists(report => report.Group.Covers(group))
                    || tallies.Contains(group)
                )
                .Select(group =>
                {
                    var level = StockReport.Covering(stock, (StockGroup)group, Product.Whole);
                    return new GroupNeed(
                        group == GroupTally.Unknown ? null : group,
                        level?.Days,
                        level?.IsStaleOn(today) ?? false,
                        level?.ValueOn(today, region.TargetStockDays) ?? 1,
                        tallies[group].Sum(tally => (long)tally.Notifications),
                        visitsForEachPredicted * tallies[group].Sum(tally => tally.Expected)
                    );
                }),
        ];
    }

    private sealed record SlottedDate(
        string RecipientId,
        string? RecipientName,
        DateOnly Date,
        int Slots,
        string? MovedToRecipientId,
        DateOnly? MovedToDate
    );
}
