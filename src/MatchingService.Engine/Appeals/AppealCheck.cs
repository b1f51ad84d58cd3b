using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Appeals;

internal static class AppealCheck
{
    /// <summary>Why nobody may be invited to the appeal's recipient on its date; null where they may.</summary>
    public static async Task<AppealRefusal?> WhyNotAsync(
        MatchingDb db,
        Appeal appeal,
        DateOnly today,
        CancellationToken cancellation
    )
    {
        var (id, date) = (appeal.RecipientId, appeal.VisitDate);
        var recipient = await db.Recipients.AsNoTracking().SingleOrDefaultAsync(one => one.Id == id, cancellation);
        if (recipient is { Retired: true })
        {
            return new("recipientId", $"must not be retired, as '{id}' is");
        }

        // One that has left the caller's regions is not found.
        if (recipient is null || recipient.RegionId != appeal.RegionId)
        {
            return AppealRefusal.Conflict($"'{id}' has moved to another region. Make another appeal under a new id.");
        }

        if (date < today)
        {
            return new("visitDate", $"must not be in the past, as {date:O} is: the region's date is {today:O}");
        }

        if (date > today.AddDays(Region.MaxNoticeDays))
        {
            return new("visitDate", $"must be at most {Region.MaxNoticeDays} days ahead, and {date:O} is not");
        }

        var entry = await db
            .Availability.AsNoTracking()
            .SingleOrDefaultAsync(day => day.RecipientId == id && day.Date == date, cancellation);
        return Opening.IsOpen(recipient, entry, date, today)
            ? null
            : new(
                "visitDate",
                $"must be a date on which '{id}' is open, and it is closed on {date:O}: "
                    + "PUT /recipients/{id}/availability opens a date"
            );
    }
}
