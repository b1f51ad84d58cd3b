using MatchingService.Core.Graphs;
using MatchingService.Engine.Delivery;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Donors;

/// <summary>All that is held about one donor.</summary>
/// <param name="Donor">Null once erased.</param>
/// <param name="History">Null once erased.</param>
/// <param name="Notifications">Those of every status.</param>
/// <param name="PreMatches">What a stored plan of one of the paper's programs intends for them.</param>
/// <param name="ExpiredNotifications">Those that retention has dropped, and still knows by a hash of the id.</param>
/// <param name="Erased">Null while the donor is stored.</param>
internal sealed record DonorExport(
    string Id,
    DonorView? Donor,
    DonorHistory? History,
    IReadOnlyList<StoredNotification> Notifications,
    IReadOnlyList<StoredFollowUp> FollowUps,
    IReadOnlyList<FeedbackView> Feedback,
    IReadOnlyList<ReportedDonation> Donations,
    IReadOnlyList<StoredBooking> Bookings,
    IReadOnlyList<PlannedMatch> PreMatches,
    IReadOnlyList<ExpiredNotification> ExpiredNotifications,
    KeptBars? Erased
)
{
    /// <summary>The regions that the donor's history touches.</summary>
    public IEnumerable<string> Regions() =>
        [
            .. Notifications.Select(notification => notification.Region),
            .. FollowUps.Select(followUp => followUp.Region),
            .. Bookings.Select(booking => booking.Region),
            .. PreMatches.Select(match => match.Region),
            .. ExpiredNotifications.Select(notification => notification.Region),
        ];
}

/// <summary>What the service keeps on a donor's record for its own rules and models.</summary>
/// <param name="CycleStart">Under fixed timing they are due on this day, and every K days after it.</param>
/// <param name="EnteredOn">When they were loaded, or moved into their region. Null where it was not recorded.</param>
/// <param name="OptedOutOn">When they last opted out. Null for never, and where it was not recorded.</param>
/// <param name="ListedDonationOn">The last donation as the donor list gave it.</param>
/// <param name="ReportedDonationOn">The last donation that feedback reported.</param>
/// <param name="DonationDates">Those of the last year, which the donation rules count.</param>
/// <param name="DonationProducts">What was given on each of those dates.</param>
/// <param name="PreviousNotifiedOn">The notification before the last.</param>
/// <param name="RandNotifiedOn">The last day on which <c>rand</c> would have notified them.</param>
/// <param name="NotificationCount">Without failed sends. Null where it is not counted yet.</param>
/// <param name="ActedAt">The recipient of each notification that they acted on.</param>
/// <param name="GaveOn">The dates of their latest donations, which outlive retention.</param>
/// <param name="GaveAt">Where each of those was given; null where it is not known. Empty where none is.</param>
internal sealed record DonorHistory(
    DateOnly CycleStart,
    DateOnly? EnteredOn,
    DateOnly? OptedOutOn,
    DateOnly? ListedDonationOn,
    DateOnly? ReportedDonationOn,
    IReadOnlyList<DateOnly> DonationDates,
    IReadOnlyList<Product> DonationProducts,
    DateOnly? PreviousNotifiedOn,
    DateOnly? RandNotifiedOn,
    int? NotificationCount,
    IReadOnlyList<string> ActedAt,
    IReadOnlyList<DateOnly> GaveOn,
    IReadOnlyList<string?> GaveAt
)
{
    public static DonorHistory Of(Donor donor) =>
        new(
            donor.CycleStart,
            donor.EnteredOn,
            donor.OptedOutOn,
            donor.LastDonatedOn,
            donor.ReportedDonationOn,
            donor.DonationDates ?? [],
            donor.DonationProducts ?? [],
            donor.PreviousNotifiedOn,
            donor.RandNotifiedOn,
            donor.NotificationCount,
            donor.ActedAt ?? [],
            donor.GaveOn ?? [],
            donor.GaveAt ?? []
        );
}

/// <summary>One report of a donation.</summary>
/// <param name="NotificationId">The notification that it followed, if any.</param>
/// <param name="RecipientId">Where it was given, if the report said.</param>
internal sealed record ReportedDonation(DateOnly Date, Guid? NotificationId, DonationKind Kind, string? RecipientId)
{
    public static ReportedDonation Of(Donation row) =>
        new(
            row.Date,
            row.NotificationId == Guid.Empty || row.NotificationId == Donation.OfBooking ? null : row.NotificationId,
            row.Kind,
            row.RecipientId
        );
}

/// <summary>The chance that a plan gives to one recipient on one date.</summary>
internal sealed record PlannedMatch(Guid PlanId, string Region, DateOnly Date, string RecipientId, double Probability);

/// <summary>A notification of which only the id is left.</summary>
internal sealed record ExpiredNotification(Guid Id, DateOnly Date, string Region);

/// <summary>What is kept under the hash of an id that no donor has, so that its bars hold if it comes back.</summary>
/// <param name="WasStored">False for an id that only waits with a bar.</param>
/// <param name="Region">Null where it is not known.</param>
/// <param name="ErasedOn">Null where it was not recorded.</param>
/// <param name="K">Their own gap between notifications.</param>
internal sealed record KeptBars(
    bool WasStored,
    string? Region,
    DateOnly? ErasedOn,
    bool OptedOut,
    DateOnly? PausedUntil,
    DateOnly? DeferredUntil,
    OpenDeferral? OpenDeferral,
    bool Unreachable,
    bool AppealsOnly,
    DateOnly? LastNotifiedOn,
    DateOnly? LastDonatedOn,
    IReadOnlyList<DateOnly> DonationDates,
    IReadOnlyList<Product> DonationProducts,
    int? K
)
{
    public static KeptBars Of(ErasedDonor row) =>
        new(
            row.WasStored,
            row.RegionId,
            row.ErasedOn,
            row.OptedOut,
            row.PausedUntil,
            row.DeferredUntil,
            row.OpenDeferral,
            row.Unreachable,
            row.AppealsOnly,
            row.LastNotifiedOn,
            row.LastDonatedOn,
            row.DonationDates ?? [],
            row.DonationProducts ?? [],
            row.K
        );
}
