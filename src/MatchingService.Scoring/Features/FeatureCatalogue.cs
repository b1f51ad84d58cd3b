using System.Numerics;
using static MatchingService.Scoring.Features.FeatureOwner;

namespace MatchingService.Scoring.Features;

/// <summary>
/// The features that both training and scoring use. Notifications store them by position, so the list may only grow
/// at its end. A missing value is NaN, never 0.
/// </summary>
internal static class FeatureCatalogue
{
    public const int RecentAction = 0,
        Age = 1,
        City = 2,
        FriendCount = 3,
        DistanceKm = 4,
        LocalDonors = 5,
        HubViews30d = 6,
        DaysSinceNotified = 7,
        ActiveDays30d = 8,
        TenureDays = 9,
        IsEvent = 10,
        RecipientActionRate = 11,
        ActedHere = 12,
        PastNotifications = 13,
        PastActions = 14,
        Donations365d = 15,
        NoticeDays = 16,
        RecipientLift = 17,
        Familiarity = 18,
        DonationScore = 19,
        DaysSinceDonation = 20;

    /// <summary>How many features the first release had. The starter model has these.</summary>
    public const int FirstReleaseCount = 12;

    private const int RecentDays = 90;

    public static IReadOnlyList<Feature> Features { get; } =
    [
        new(
            "recentAction",
            Donor,
            $"1 if the donor took meaningful action in the last {RecentDays} days, else 0. Missing if never notified."
        ),
        new("age", Donor, "The donor's age in years.") { UsualMaximum = 80 },
        new("city", Donor, "A stable 24-bit code of the donor's city, whatever its case and padding.")
        {
            UsualMaximum = 1 << Category.CodeBits,
        },
        new("friendCount", Donor, "The donor's number of friends.") { UsualMaximum = 2000 },
        new("distanceKm", Edge, "Great-circle distance from donor to recipient, in km.")
        {
            UsualMaximum = 15,
            CanBeMissing = false,
        },
        new("localDonors", Donor, "Donors of the region in the same cell of 0.1° by 0.1°, this one included.")
        {
            UsualMaximum = 20_000,
            CanBeMissing = false,
        },
        new("hubViews30d", Donor, "Views of the donation hub in the last 30 days.") { UsualMaximum = 20 },
        new("daysSinceNotified", Donor, "Days since the donor's last notification. Missing if there was none.")
        {
            UsualMaximum = 120,
        },
        new("activeDays30d", Donor, "On how many of the last 30 days the donor was active.") { UsualMaximum = 30 },
        new("tenureDays", Donor, "Days since the donor's joinedOn.") { UsualMaximum = 3650 },
        new("isEvent", Recipient, "1 for an event, 0 for a static recipient.") { CanBeMissing = false },
        new(
            "recipientActionRate",
            Recipient,
            "The recipient's action rate over the last 90 days. Missing under 50 notifications."
        )
        {
            UsualMaximum = 0.1f,
        },
        new("actedHere", Edge, "1 if the donor has acted on a notification about this recipient, else 0."),
        new("pastNotifications", Donor, "The donor's earlier notifications, without failed sends.")
        {
            UsualMaximum = 50,
        },
        new("pastActions", Donor, "How many of those were credited with an action.") { UsualMaximum = 10 },
        new("donations365d", Donor, "The donor's known donations of any product in the last 365 days.")
        {
            UsualMaximum = 6,
        },
        new("noticeDays", Edge, "Days until the first visit date that suits the donor and had room that morning.")
        {
            UsualMaximum = 14,
        },
        new(
            "recipientLift",
            Recipient,
            "The recipient's action rate over that of its region's average one, for like donors. Shrunk toward its prior."
        )
        {
            UsualMaximum = 4,
        },
        new(
            "familiarity",
            Edge,
            "2 for the donor's usual site, 1 for another where they gave, else 0. Missing if they have no usual site."
        )
        {
            UsualMaximum = 2,
        },
        new(
            "donationScore",
            Donor,
            "The donor's known donations, each halved for every year since. Missing if there is none."
        )
        {
            UsualMaximum = 6,
        },
        new("daysSinceDonation", Donor, "Days since the donor's last known donation. Missing if there is none.")
        {
            UsualMaximum = 1500,
        },
    ];

    public static IReadOnlyList<string> Names { get; } = [.. Features.Select(feature => feature.Name)];

    public static int Count => Features.Count;

    public static void Write(in DonorFacts donor, in RecipientFacts recipient, double distanceKm, Span<float> features)
    {
        Write(donor, features);
        Write(recipient, EdgeFeatures.Of(donor, recipient), distanceKm, features);
    }

    /// <summary>Writes all but the donor's own.</summary>
    public static void Write(in RecipientFacts recipient, EdgeFeatures edge, double distanceKm, Span<float> features)
    {
        Write(recipient, features);
        features[DistanceKm] = (float)distanceKm;
        (features[ActedHere], features[Familiarity], features[NoticeDays]) = edge;
    }

    public static void Write(in DonorFacts donor, Span<float> features)
    {
        features[RecentAction] = RecentActionOf(donor);
        features[Age] = donor.Age ?? float.NaN;
        features[City] = CityCode(donor.City);
        features[FriendCount] = donor.FriendCount ?? float.NaN;
        features[LocalDonors] = donor.LocalDonors;
        features[HubViews30d] = donor.HubViews30d ?? float.NaN;
        features[DaysSinceNotified] = DaysBetween(donor.LastNotifiedOn, donor.Day);
        features[ActiveDays30d] = donor.ActiveDays30d ?? float.NaN;
        features[TenureDays] = DaysBetween(donor.JoinedOn, donor.Day);
        features[PastNotifications] = donor.PastNotifications ?? float.NaN;
        features[PastActions] = donor.ActedAt?.Length ?? float.NaN;
        features[Donations365d] = donor.Donations365d ?? float.NaN;
        features[DonationScore] = donor.DonationScore() is > 0 and var score ? score : float.NaN;
        features[DaysSinceDonation] = DaysBetween(donor.LastDonatedOn, donor.Day);
    }

    public static void Write(in RecipientFacts recipient, Span<float> features)
    {
        features[IsEvent] = recipient.IsEvent ? 1 : 0;
        features[RecipientActionRate] = recipient.PastActionRate ?? float.NaN;
        features[RecipientLift] = (float?)recipient.Record?.Lift ?? float.NaN;
    }

    /// <summary>A city is always a name, even where it is written as a number.</summary>
    public static float CityCode(string? city) => Category.CodeOf(city);

    public static float ActedHereOf(in DonorFacts donor, in RecipientFacts recipient)
    {
        if (donor.ActedAt is not { } recipients)
        {
            return float.NaN;
        }

        return Array.IndexOf(recipients, recipient.Id) >= 0 ? 1 : 0;
    }

    /// <summary>SQL's <c>tally_sites_and_visits</c> reads it by its position.</summary>
    public static float FamiliarityOf(in DonorFacts donor, in RecipientFacts recipient) =>
        donor.UsualSite is null ? float.NaN : (int)donor.FamiliarityWith(recipient.Id) - 1;

    /// <summary>An edge with no date today is scored only for plans, and gets the least notice.</summary>
    public static float NoticeDaysOf(in DonorFacts donor, in RecipientFacts recipient)
    {
        var dates = recipient.OpenDates & ~donor.UnsuitedDates;
        var daysIntoWindow = dates == 0 ? 0 : BitOperations.TrailingZeroCount(dates);
        return (recipient.LeastNoticeDays + daysIntoWindow) ?? float.NaN;
    }

    private static float RecentActionOf(in DonorFacts donor)
    {
        if (donor.LastActionOn is null && donor.LastNotifiedOn is null)
        {
            return float.NaN;
        }

        return DaysBetween(donor.LastActionOn, donor.Day) <= RecentDays ? 1 : 0;
    }

    private static float DaysBetween(DateOnly? earlier, DateOnly day) =>
        earlier is { } from ? Math.Max(0, day.DayNumber - from.DayNumber) : float.NaN;
}
