using MatchingService.Storage;

namespace MatchingService.Engine.Reporting;

/// <summary>What came of one recipient's date, beside what its invitations are credited with.</summary>
/// <param name="Notifications">Those that invited to it. Failed and cancelled ones are left out.</param>
/// <param name="MeaningfulActions">The actions that those are credited with.</param>
/// <param name="Booked">Bookings and appointments from any channel that have no outcome yet.</param>
/// <param name="Kept">Those whose donor came, and gave or was deferred.</param>
/// <param name="Donations">The donors who gave there, whether or not they were booked or invited.</param>
internal sealed record VisitReport(
    string RecipientId,
    DateOnly Date,
    int Notifications,
    int MeaningfulActions,
    int Booked,
    int Kept,
    int NoShows,
    int Donations
)
{
    /// <summary>The dates with any of these, by recipient and date. A filter that is null lets everything through.</summary>
    public static IQueryable<VisitReport> Query(
        MatchingDb db,
        string? region,
        string? recipientId,
        DateOnly? first,
        DateOnly? last,
        VisitKey? after
    )
    {
        var (afterId, afterDate) = (after?.RecipientId, after?.Date);
        return db
            .VisitTallies.Where(tally =>
                db.Recipients.Any(site => site.Id == tally.RecipientId && (region == null || site.RegionId == region))
                && (recipientId == null || tally.RecipientId == recipientId)
                && (first == null || tally.Date >= first)
                && (last == null || tally.Date <= last)
                && tally.Notifications + tally.Booked + tally.Kept + tally.NoShows + tally.Donations > 0
                && (
                    afterId == null
                    || tally.RecipientId.CompareTo(afterId) > 0
                    || (tally.RecipientId == afterId && tally.Date > afterDate)
                )
            )
            .OrderBy(tally => tally.RecipientId)
            .ThenBy(tally => tally.Date)
            .Select(tally => new VisitReport(
                tally.RecipientId,
                tally.Date,
                tally.Notifications,
                tally.MeaningfulActions,
                tally.Booked,
                tally.Kept,
                tally.NoShows,
                tally.Donations
            ));
    }
}

internal sealed record VisitKey(string RecipientId, DateOnly Date);
