using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>What some donors were invited to, and what is known already of their actions. It decides who is credited.</summary>
internal sealed class DonorHistories(
    ILookup<string, Creditable> invitations,
    ILookup<Guid, FeedbackEntry> credited,
    ILookup<string, Booking> bookings,
    ILookup<(string DonorId, DateOnly Date), string> sites,
    int attributionDays
)
{
    /// <param name="from">No action was before it, or was reported before it.</param>
    public static async Task<DonorHistories> ReadAsync(
        MatchingDb db,
        List<string> ids,
        DateOnly from,
        int attributionDays
    )
    {
        if (ids.Count == 0)
        {
            return Of([], [], [], []);
        }

        var firstId = RunIds.StartOf(
            from.AddDays(-Math.Max(attributionDays, Region.MaxNoticeDays + Region.MaxVisitDays))
        );
        var invitations = await Creditable.ReadAsync(
            db,
            db.Notifications.Where(row => row.Id >= firstId && ids.Contains(row.DonorId))
                .Where(row => row.Status == NotificationStatus.Chosen || row.Status == NotificationStatus.Sent)
        );
        var answered = invitations.Where(row => row.IsAnswered).Select(row => row.Id).ToList();
        return Of(
            invitations,
            await db.Feedback.AsNoTracking().Where(row => answered.Contains(row.NotificationId)).ToListAsync(),
            await db.Bookings.AsNoTracking().Where(row => ids.Contains(row.DonorId) && row.Date >= from).ToListAsync(),
            await db
                .Donations.AsNoTracking()
                .Where(row => ids.Contains(row.DonorId) && row.Date >= from && row.RecipientId != null)
                .ToListAsync()
        );

        DonorHistories Of(
            List<Creditable> sent,
            List<FeedbackEntry> entries,
            List<Booking> booked,
            List<Donation> gave
        ) =>
            new(
                sent.ToLookup(row => row.DonorId),
                entries.ToLookup(row => row.NotificationId),
                booked.ToLookup(row => row.DonorId),
                gave.ToLookup(row => (row.DonorId, row.Date), row => row.RecipientId!),
                attributionDays
            );
    }

    /// <param name="named">The notification that the action names, if any.</param>
    /// <returns>The notification that is credited with a stored donor's action; null for none.</returns>
    public Guid? CreditFor(ReportedAction action, Creditable? named, Region region)
    {
        var at = SitesOf(action);
        var own = invitations[action.DonorId!].Where(row => IsAt(row.RecipientId)).ToList();

        // The sender knows which message led to any other action. A donation is given once, whatever led to it.
        var isVouchedFor = named is not null && IsAt(named.RecipientId);
        if (
            (!isVouchedFor || (action.Body is { Action: FeedbackAction.Donation, OccurredAt: not null }))
            && own.Find(row => credited[row.Id].Any(entry => Repeats(action, entry, region))) is { } before
        )
        {
            return before.Id;
        }

        if (isVouchedFor)
        {
            return named!.IsCancelled ? null : named.Id;
        }

        // What repeats a booking is credited as that was: to the invitation before it, or to none.
        var open = own.FindAll(row => !row.IsCancelled);
        var booked = bookings[action.DonorId!]
            .Where(row => (row.RecipientId == "" || IsAt(row.RecipientId)) && Repeats(action, row))
            .ToList();
        return booked.Count > 0
            ? open.Find(row => booked.Exists(booking => booking.NotificationId == row.Id))?.Id
            : open.Where(row => IsInWindow(row, action.ActedOn)).MaxBy(row => row.Date)?.Id;

        bool IsAt(string site) => at.Count == 0 || at.Contains(site);
    }

    private static bool Repeats(ReportedAction action, FeedbackEntry entry, Region region) =>
        entry.Action == action.Body.Action
        && (
            entry.Action is FeedbackAction.Appointment or FeedbackAction.Donation
                ? region.DateAt(entry.OccurredAt) == action.Date
                : entry.OccurredAt == action.OccurredAt && action.Body.OccurredAt is not null
        );

    // An appointment is dated by the day of its visit, or by the day on which it was made or reported.
    private static bool Repeats(ReportedAction action, Booking booking) =>
        action.Body.Action switch
        {
            FeedbackAction.Donation => booking.Date == action.Date && booking.Status != BookingStatus.Cancelled,
            FeedbackAction.Appointment => booking.Date == action.Date
                || (
                    booking.Status != BookingStatus.Cancelled
                    && booking.BookedOn <= action.ActedOn
                    && action.ActedOn <= booking.Date
                ),
            _ => false,
        };

    /// <summary>Where the action was, by its own word or by another report of the same donation. Empty where none says.</summary>
    private List<string> SitesOf(ReportedAction action) =>
        action.Body switch
        {
            { RecipientId: { } site } => [site],
            { Action: FeedbackAction.Donation } => [.. sites[(action.DonorId!, action.Date)]],
            _ => [],
        };

    // A visit on the very date that the donor was invited to counts, however long the notice was.
    private bool IsInWindow(Creditable invitation, DateOnly date) =>
        invitation.Date <= date && (date <= invitation.Date.AddDays(attributionDays) || date <= invitation.VisitDate);
}
