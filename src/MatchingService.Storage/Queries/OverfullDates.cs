using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

/// <summary>
/// Finds the dates ahead whose slots have been lowered below what is already filled. They take no more, and those who
/// were invited still come.
/// </summary>
internal static class OverfullDates
{
    private const int Listed = 10;

    /// <summary>Warnings for the region's dates that today's notifications could otherwise have invited to.</summary>
    public static Task<List<string>> InRegionAsync(
        MatchingDb db,
        string regionId,
        DateOnly from,
        CancellationToken cancellation
    ) => WarnAsync(db, db.Recipients.Where(recipient => recipient.RegionId == regionId), from, cancellation);

    /// <summary>Warnings for one recipient, from its region's today on.</summary>
    public static async Task<List<string>> AtRecipientAsync(MatchingDb db, string recipientId, DateTimeOffset now)
    {
        var recipient = db.Recipients.Where(one => one.Id == recipientId);
        var region = await db
            .Regions.AsNoTracking()
            .SingleAsync(region => recipient.Any(one => one.RegionId == region.Id));
        return await WarnAsync(db, recipient, region.DateAt(now), CancellationToken.None);
    }

    public static async Task<List<string>> WarnAsync(
        MatchingDb db,
        IQueryable<Recipient> recipients,
        DateOnly first,
        CancellationToken cancellation
    )
    {
        var overfull =
            from recipient in recipients
            join tally in db.VisitTallies on recipient.Id equals tally.RecipientId
            from entry in db
                .Availability.Where(day => day.RecipientId == recipient.Id && day.Date == tally.Date)
                .DefaultIfEmpty()
            let slots = entry.Slots ?? recipient.Slots
            where !recipient.Retired && tally.Date >= first && tally.Notifications > 0
            where slots == 0 || tally.Expected - tally.Largest > slots
            orderby tally.Date, recipient.Id
            select new
            {
                recipient.Id,
                tally.Date,
                tally.Expected,
                Slots = slots,
            };

        var found = await overfull.Take(Listed + 1).ToListAsync(cancellation);
        var warnings = found
            .Take(Listed)
            .Select(date =>
                $"'{date.Id}' has {date.Slots} slots on {date.Date:O}, and notifications already made fill "
                + $"{date.Expected:0.##}. That date takes no more."
            )
            .ToList();
        if (found.Count > Listed)
        {
            warnings.Add("More dates are over their slots. GET /metrics/need lists them all.");
        }

        return warnings;
    }
}
