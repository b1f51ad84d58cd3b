using MatchingService.Core.Policies;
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
        RecipientActionRate = 11;

    private const int RecentDays = 90;

    // A float holds every whole number of up to 24 bits exactly.
    private const int CityBits = 24;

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
            UsualMaximum = 1 << CityBits,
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
    ];

    public static IReadOnlyList<string> Names { get; } = [.. Features.Select(feature => feature.Name)];

    public static int Count => Features.Count;

    public static void Write(in DonorFacts donor, in RecipientFacts recipient, double distanceKm, Span<float> features)
    {
        Write(donor, features);
        Write(recipient, features);
        features[DistanceKm] = (float)distanceKm;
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
    }

    public static void Write(in RecipientFacts recipient, Span<float> features)
    {
        features[IsEvent] = recipient.IsEvent ? 1 : 0;
        features[RecipientActionRate] = recipient.PastActionRate ?? float.NaN;
    }

    /// <summary>The same in every process and release, because trained models hold these codes.</summary>
    public static float CityCode(string? city) =>
        string.IsNullOrWhiteSpace(city) ? float.NaN : Draws.Hash(city.Trim().ToUpperInvariant()) >> (64 - CityBits);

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
