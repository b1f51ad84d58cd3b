using System.Text.Json;
using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Storage.Formats;

namespace MatchingService.Storage.Records;

/// <summary>
/// A donor's profile and history. Triggers keep the history current, and cancel unsent notifications when it bars them.
/// </summary>
internal sealed class Donor
{
    public const double MaxAge = 150;
    public const double MaxCount = 1e9;
    public const double MaxActiveDays = 31;
    public const int MaxCityLength = 200;
    public const int MinBirthYear = 1875;
    public const int MaxOtherPlaces = 2;

    // Divisible by every K up to 10 and by most common ones above, so the days of a cycle fill evenly.
    public const int CyclePlaces = 5_040;

    /// <summary>The end of a deferral that never ends. Npgsql stores it as <c>infinity</c>.</summary>
    public static DateOnly ForGood => DateOnly.MaxValue;

    public static DateOnly FirstHashedStart => new(1970, 1, 1);

    public required string Id { get; init; }

    public required string RegionId { get; set; }

    public double Latitude { get; set; }

    public double Longitude { get; set; }

    public BloodGroup? BloodType { get; set; }

    public bool OptedOut { get; set; }

    /// <summary>The UTC date on which they last opted out. A trigger sets it; null for one who came opted out.</summary>
    public DateOnly? OptedOutOn { get; init; }

    /// <summary>The UTC date on which they were loaded, or moved into their region. Null in rows of earlier releases.</summary>
    public DateOnly? EnteredOn { get; init; }

    /// <summary>A list brought them in with their consent left blank. Unlike an opt-out, a later yes ends it.</summary>
    public bool AwaitsConsent { get; set; }

    /// <summary>A message to them was undeliverable.</summary>
    public bool Unreachable { get; set; }

    public DateOnly? FirstDay { get; set; }

    /// <summary>Under fixed timing the donor is due on this day and every K days after it, whatever K is.</summary>
    public DateOnly CycleStart { get; set; }

    /// <summary>The last donation as the donor list gives it.</summary>
    public DateOnly? LastDonatedOn { get; set; }

    /// <summary>
    /// The last donation that feedback reported. It is kept apart, so that a stale list cannot undo it.
    /// </summary>
    public DateOnly? ReportedDonationOn { get; set; }

    /// <summary>
    /// The dates of the last year's <see cref="Donation"/> rows, so that a run reads no other table. SQL's
    /// <c>refresh_donations</c> keeps them current.
    /// </summary>
    public DateOnly[]? DonationDates { get; init; }

    /// <summary>What was given on each of <see cref="DonationDates"/>.</summary>
    public Product[]? DonationProducts { get; init; }

    /// <summary>
    /// The dates of their latest 40 donations, the oldest first; null for none. SQL's <c>refresh_donations</c> keeps them
    /// current, and they outlive retention.
    /// </summary>
    public DateOnly[]? GaveOn { get; init; }

    /// <summary>Where each of <see cref="GaveOn"/> was given, or null for a place that is not known. Null where none is.</summary>
    public string?[]? GaveAt { get; init; }

    /// <summary>Their usual site, as the blood service gives it. Without it, that is where they gave most.</summary>
    public string? HomeRecipientId { get; set; }

    /// <summary>The latest date of their bookings that are still <c>booked</c>. Triggers keep it current.</summary>
    public DateOnly? BookedUntil { get; init; }

    /// <summary>They get appeals, and no routine invitation.</summary>
    public bool AppealsOnly { get; set; }

    /// <summary>The last day of the pause.</summary>
    public DateOnly? PausedUntil { get; set; }

    /// <summary>The last day of the blood service's own bar.</summary>
    public DateOnly? DeferredUntil { get; set; }

    /// <summary>A list's deferral with no end. It is kept apart, so that ending it leaves a dated one standing.</summary>
    public OpenDeferral? OpenDeferral { get; set; }

    public Sex? Sex { get; set; }

    /// <summary>It beats <see cref="Age"/>.</summary>
    public int? BirthYear { get; set; }

    /// <summary>It lies in <see cref="BirthYear"/>.</summary>
    public DateOnly? BirthDate { get; set; }

    /// <summary>The donor's own gap between notifications. It can only lengthen the region's.</summary>
    public int? K { get; set; }

    /// <summary>The donor's own distance, which replaces the region's.</summary>
    public double? RadiusKm { get; set; }

    /// <summary>The latitude and then the longitude of each other place, such as work.</summary>
    public double[]? OtherPlaces { get; set; }

    /// <summary>The days on which they can give; null for all.</summary>
    public Weekday[]? VisitWeekdays { get; set; }

    /// <summary>Their consent to hear of an appeal before their gap is over.</summary>
    public bool UrgentAppeals { get; set; }

    public double? Age { get; set; }

    public string? City { get; set; }

    public double? FriendCount { get; set; }

    public double? HubViews30d { get; set; }

    public double? ActiveDays30d { get; set; }

    public DateOnly? JoinedOn { get; set; }

    /// <summary>Numbers and categories: see <see cref="StoredAttributes"/>.</summary>
    public IReadOnlyDictionary<string, JsonElement>? Attributes { get; set; }

    public DateOnly? LastNotifiedOn { get; set; }

    /// <summary>What <see cref="LastNotifiedOn"/> goes back to when that notification fails.</summary>
    public DateOnly? PreviousNotifiedOn { get; set; }

    /// <summary>
    /// The last day on which <c>rand</c> would have notified the donor. Under fixed timing it is kept only for donors
    /// with <see cref="VisitWeekdays"/>, whose turn may wait for one of those.
    /// </summary>
    public DateOnly? RandNotifiedOn { get; set; }

    public DateOnly? LastActionOn { get; set; }

    /// <summary>The donor's notifications, without failed sends.</summary>
    public int NotificationCount { get; init; }

    /// <summary>The recipient of each notification that the donor acted on; null for none.</summary>
    public string[]? ActedAt { get; init; }

    /// <summary>
    /// The cycle start of a donor with no first day: a day long past, picked by a stable hash of the id.
    /// </summary>
    public static DateOnly HashedCycleStart(string id) => FirstHashedStart.AddDays((int)(Draws.Hash(id) % CyclePlaces));

    /// <summary>
    /// The latest date that a donation can have: today where it is latest on Earth, since a region's zone may not be
    /// the one that its dates were written in.
    /// </summary>
    public static DateOnly LatestDonationDate(DateTimeOffset now) =>
        DateOnly.FromDateTime(now.UtcDateTime.AddHours(14));
}
