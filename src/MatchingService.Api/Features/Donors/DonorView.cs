using System.Text.Json.Serialization;
using MatchingService.Core.Graphs;
using MatchingService.Core.Impact;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Donors;

/// <summary>A donor, with what the service knows of their history.</summary>
internal sealed record DonorView : DonorBody
{
    [JsonPropertyOrder(-1)]
    public required string Id { get; init; }

    /// <summary>Whether a list left their consent blank. A later yes opts them in.</summary>
    public bool AwaitsConsent { get; init; }

    /// <summary>
    /// Set where a list's <c>flag</c> or <c>status</c> deferred them with no end. A later list can end that, unless a PUT
    /// has given <c>deferredUntil</c> since.
    /// </summary>
    public OpenDeferral? OpenDeferral { get; init; }

    /// <summary>The latest date of their bookings that are still <c>booked</c>. They are not asked up to it.</summary>
    public DateOnly? BookedUntil { get; init; }

    /// <summary>Their usual site: <c>homeRecipientId</c>, or else where they gave most. A tie goes to the latest.</summary>
    public string? UsualRecipientId { get; init; }

    /// <summary>Whether they are in their region's holdout, and so get no routine invitation.</summary>
    public bool HeldOut { get; init; }

    public DateOnly? LastNotifiedOn { get; init; }

    /// <summary>The day of the donor's last meaningful action.</summary>
    public DateOnly? LastActionOn { get; init; }

    public static async Task<DonorView> ReadAsync(MatchingDb db, Donor donor) =>
        Of(
            donor,
            await db.Regions.Where(one => one.Id == donor.RegionId).Select(one => one.HoldoutShare).SingleAsync(),
            await db.OptedOutAmongAsync([donor.Id]) is { Count: > 0 }
        );

    /// <param name="hasOptedOut">Whether they have, even though the record may not say so yet.</param>
    public static DonorView Of(Donor donor, double holdoutShare, bool hasOptedOut) =>
        new()
        {
            Id = donor.Id,
            Latitude = donor.Latitude,
            Longitude = donor.Longitude,
            Region = donor.RegionId,
            BloodType = donor.BloodType,
            OptedIn = !hasOptedOut && !donor.OptedOut && !donor.AwaitsConsent,
            Unreachable = donor.Unreachable,
            FirstDay = donor.FirstDay,
            LastDonatedOn = LatestDonationOf(donor),
            PausedUntil = donor.PausedUntil,
            DeferredUntil = donor.OpenDeferral is null ? donor.DeferredUntil : Donor.ForGood,
            OpenDeferral = donor.OpenDeferral,
            AwaitsConsent = donor.AwaitsConsent,
            Sex = donor.Sex,
            BirthDate = donor.BirthDate,
            BirthYear = donor.BirthYear,
            K = donor.K,
            RadiusKm = donor.RadiusKm,
            OtherPlaces =
            [
                .. (donor.OtherPlaces ?? [])
                    .Chunk(2)
                    .Select(place => new OtherPlace { Latitude = place[0], Longitude = place[1] }),
            ],
            VisitWeekdays = donor.VisitWeekdays,
            UrgentAppeals = donor.UrgentAppeals,
            AppealsOnly = donor.AppealsOnly,
            HomeRecipientId = donor.HomeRecipientId,
            UsualRecipientId = UsualSite.Of(donor.HomeRecipientId, donor.GaveAt),
            BookedUntil = donor.BookedUntil,
            HeldOut = Holdout.Contains(donor.RegionId, donor.Id, holdoutShare),
            Age = donor.Age,
            City = donor.City,
            FriendCount = donor.FriendCount,
            HubViews30d = donor.HubViews30d,
            ActiveDays30d = donor.ActiveDays30d,
            JoinedOn = donor.JoinedOn,
            Attributes = donor.Attributes.Numbers(),
            Categories = donor.Attributes.Categories(),
            LastNotifiedOn = donor.LastNotifiedOn,
            LastActionOn = donor.LastActionOn,
        };
}
