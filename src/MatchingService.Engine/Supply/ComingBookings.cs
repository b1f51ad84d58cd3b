using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Supply;

/// <summary>Reads a region's live bookings, and how far ahead its dates are usually booked.</summary>
internal static class ComingBookings
{
    private const int PastDays = 28;

    /// <returns>Nothing for a product that has no live booking, so that a feed which has stopped lowers no forecast.</returns>
    public static async Task<Dictionary<Product, BookedAhead>> ReadAsync(
        MatchingDb db,
        Region region,
        DateOnly today,
        CancellationToken cancellation
    )
    {
        var coming = await db
            .Database.SqlQuery<Coming>(
                $"""
                SELECT product_number(p.product) AS product, b.date, d.blood_type, count(*)::integer AS bookings
                FROM recipients p
                JOIN bookings b ON b.recipient_id = p.id
                JOIN donors d ON d.id = b.donor_id
                LEFT JOIN availability a ON a.recipient_id = p.id AND a.date = b.date
                WHERE p.region_id = {region.Id} AND b.status = 'booked'
                    AND b.date >= {today} AND b.date < {today.AddDays(FlowHistory.AheadDays)}
                    AND NOT p.retired AND p.closed_by IS NULL AND a.available IS NOT false
                GROUP BY 1, 2, 3
                """
            )
            .ToListAsync(cancellation);
        if (coming.Count == 0)
        {
            return [];
        }

        var past = await db
            .Database.SqlQuery<Past>(
                $"""
                SELECT product_number(p.product) AS product, b.date, b.booked_on, count(*)::integer AS bookings,
                    count(b.notification_id)::integer AS credited
                FROM recipients p JOIN bookings b ON b.recipient_id = p.id
                WHERE p.region_id = {region.Id} AND b.status <> 'cancelled' AND b.booked_on < b.date
                    AND b.date >= {today.AddDays(-PastDays)} AND b.date < {today}
                GROUP BY 1, 2, 3
                """
            )
            .ToListAsync(cancellation);
        var showRate = region.ShowRate ?? (await db.LearntShowRatesAsync([(region, today)], cancellation))[region.Id];
        List<double?> Usual(short product, Func<Past, int> bookings) =>
            [
                .. UsualDaily(past.FindAll(row => row.Product == product), today, bookings)
                    .Select(daily => daily * showRate),
            ];
        return coming
            .GroupBy(row => row.Product)
            .ToDictionary(
                rows => (Product)rows.Key,
                rows => new BookedAhead(
                    [
                        .. rows.Select(row => new DonationCount(
                            row.Date,
                            (StockGroup?)row.BloodType,
                            row.Bookings * showRate
                        )),
                    ],
                    Usual(rows.Key, row => row.Bookings)
                )
                {
                    UnpromptedDaily = Usual(rows.Key, row => row.Bookings - row.Credited),
                }
            );
    }

    /// <summary>
    /// A date that is so many days ahead has the bookings that came before today. Only the past dates for which the
    /// feed was running as early count, in whole weeks.
    /// </summary>
    private static IEnumerable<double?> UsualDaily(List<Past> past, DateOnly today, Func<Past, int> bookings)
    {
        var began = past.Select(row => row.BookedOn).Append(today).Min();
        return Enumerable
            .Range(0, FlowHistory.AheadDays)
            .Select(ahead =>
            {
                var days = Math.Min(PastDays, today.DayNumber - began.DayNumber - ahead - 1) / 7 * 7;
                var first = today.AddDays(-days);
                var early = past.Where(row => row.Date >= first && row.BookedOn < row.Date.AddDays(-ahead));
                return days > 0 ? early.Sum(row => (double?)bookings(row)) / days : null;
            });
    }

    private sealed record Coming(short Product, DateOnly Date, short? BloodType, int Bookings);

    private sealed record Past(short Product, DateOnly Date, DateOnly BookedOn, int Bookings, int Credited);
}
