using MatchingService.Core.Filling;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// Finds the dates ahead that are filled beyond their slots, by bookings or because the slots were lowered. They take
/// no more, and those who were invited still come.
/// </summary>
internal static class OverfullDates
{
    private const int Listed = 10;

    /// <summary>Where answers are heard, luck alone takes a full date this far over its slots.</summary>
    private const double Luck = 1.2;

    /// <summary>Warnings for the region's dates that today's notifications could otherwise have invited to.</summary>
    public static Task<List<string>> InRegionAsync(
        MatchingDb db,
        RegionFills fills,
        Region region,
        CancellationToken cancellation
    ) =>
        WarnAsync(
            db,
            db.Recipients.Where(recipient => recipient.RegionId == region.Id),
            fills.Response.Terms.Today,
            () => Task.FromResult(fills),
            cancellation
        );

    /// <summary>Warnings for one recipient, from its region's today on.</summary>
    public static async Task<List<string>> AtRecipientAsync(MatchingDb db, string recipientId, DateTimeOffset now)
    {
        var recipient = db.Recipients.Where(one => one.Id == recipientId);
        var region = await db
            .Regions.AsNoTracking()
            .SingleAsync(region => recipient.Any(one => one.RegionId == region.Id));
        var today = region.DateAt(now);
        return await WarnAsync(
            db,
            recipient,
            today,
            () => RegionFills.ReadAsync(db, new FillScope(region, today, today, [recipientId]), CancellationToken.None),
            CancellationToken.None
        );
    }

    private static async Task<List<string>> WarnAsync(
        MatchingDb db,
        IQueryable<Recipient> recipients,
        DateOnly first,
        Func<Task<RegionFills>> readFills,
        CancellationToken cancellation
    )
    {
        var filling = await (
            from recipient in recipients
            join tally in db.VisitTallies on recipient.Id equals tally.RecipientId
            from entry in db
                .Availability.Where(day => day.RecipientId == recipient.Id && day.Date == tally.Date)
                .DefaultIfEmpty()
            let slots = entry.Slots ?? recipient.Slots
            where !recipient.Retired && tally.Date >= first && slots != null
            where tally.Notifications > 0 || tally.Booked > 0
            orderby tally.Date, recipient.Id
            select new
            {
                recipient.Id,
                tally.Date,
                tally.Largest,
                Slots = slots.Value,
            }
        ).ToListAsync(cancellation);
        if (filling.Count == 0)
        {
            return [];
        }

        var fills = await readFills();
        var allowed = fills.Response.Feed == Feed.None ? 1 : Luck;
        var found = filling
            .Select(date => (date.Id, date.Date, date.Slots, date.Largest, Fill: fills.Of(date.Id, date.Date)))
            .Where(date =>
                date.Slots == 0
                || date.Fill.Bookings > date.Slots
                || date.Fill.Filled - (date.Largest * date.Fill.Yield) > allowed * date.Slots
            )
            .Take(Listed + 1)
            .ToList();
        var warnings = found
            .Take(Listed)
            .Select(date =>
                $"'{date.Id}' has {date.Slots} slots on {date.Date:O}, and {(date.Fill.Bookings > 0 ? "bookings and " : "")}"
                + $"notifications already made fill {date.Fill.Filled:0.##}. That date takes no more."
            )
            .ToList();
        if (found.Count > Listed)
        {
            warnings.Add("More dates are over their slots. GET /metrics/need lists them all.");
        }

        return warnings;
    }
}
