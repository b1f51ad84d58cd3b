using System.Text.Json.Serialization;
using MatchingService.Api.Http;
using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Donors;

/// <summary>A donor. A new one needs a latitude and a longitude, or a home site. The service holds no names or contact details.</summary>
/// <example>{"latitude": 18.52, "longitude": 73.86, "bloodType": "O+", "age": 34, "city": "Pune"}</example>
[ReadBackAs(typeof(DonorView))]
[KeepsWhatIsLeftOut]
internal record DonorBody
{
    public required double Latitude { get; init; }

    public required double Longitude { get; init; }

    /// <summary><c>default</c> unless given.</summary>
    public string? Region { get; init; }

    /// <summary>An unknown group is compatible with every recipient.</summary>
    public BloodGroup? BloodType { get; init; }

    /// <summary>
    /// False opts the donor out. True gives a consent that a list left blank, but never ends an opt-out: only
    /// <c>POST /donors/{id}/opt-in</c> does.
    /// </summary>
    public bool? OptedIn { get; init; }

    /// <summary>Bars the donor. An ack with the reason <c>undeliverable</c> sets it, and false or null clears it.</summary>
    public bool Unreachable { get; init; }

    /// <summary>
    /// The first day on which the donor may be notified, which fixes their place in the K-day cycle.
    /// </summary>
    public DateOnly? FirstDay { get; init; }

    /// <summary>
    /// Starts the donation interval. A later donation that feedback reported takes precedence.
    /// </summary>
    public DateOnly? LastDonatedOn { get; init; }

    /// <summary>The last day of a pause. The donor can be notified from the day after.</summary>
    [JsonConverter(typeof(EndOfBarConverter))]
    public DateOnly? PausedUntil { get; init; }

    /// <summary>
    /// The last day of the blood service's own bar; <c>9999-12-31</c> is for good. Null ends it.
    /// </summary>
    [JsonConverter(typeof(EndOfBarConverter))]
    public DateOnly? DeferredUntil { get; init; }

    /// <summary>Null takes the strictest donation rule.</summary>
    public Sex? Sex { get; init; }

    /// <summary>Gives the exact age, and sets <c>birthYear</c>.</summary>
    public DateOnly? BirthDate { get; init; }

    /// <summary>
    /// Gives the age as years pass, and beats <c>age</c>. Without <c>birthDate</c>, the donor must pass an age limit
    /// whatever their birthday. Another year than that of the stored <c>birthDate</c> clears the date.
    /// </summary>
    public int? BirthYear { get; init; }

    /// <summary>The donor's own gap in days, which can only lengthen the region's.</summary>
    public int? K { get; init; }

    /// <summary>The donor's own distance, which replaces the region's.</summary>
    public double? RadiusKm { get; init; }

    /// <summary>Up to two more places, such as work. An edge's distance is the least.</summary>
    public OtherPlace[]? OtherPlaces { get; init; }

    /// <summary>The days on which they can give. Null is every day.</summary>
    public Weekday[]? VisitWeekdays { get; init; }

    /// <summary>
    /// Their explicit consent to hear of an appeal sooner than K days after a notification; false at first.
    /// </summary>
    public bool? UrgentAppeals { get; init; }

    /// <summary>True keeps a rare donor for appeals. They get no routine invitation.</summary>
    public bool AppealsOnly { get; init; }

    /// <summary>Their usual site. Without it, that is where they gave most. A new donor without coordinates is placed there.</summary>
    public string? HomeRecipientId { get; init; }

    public double? Age { get; init; }

    public string? City { get; init; }

    public double? FriendCount { get; init; }

    /// <summary>Visits to your donation pages in the last 30 days.</summary>
    public double? HubViews30d { get; init; }

    /// <summary>Days of the last 30 on which the donor used your app.</summary>
    public double? ActiveDays30d { get; init; }

    public DateOnly? JoinedOn { get; init; }

    /// <summary>Extra numeric features, for your own models.</summary>
    public IReadOnlyDictionary<string, double>? Attributes { get; init; }

    /// <summary>Extra features whose values are text, such as a channel.</summary>
    public IReadOnlyDictionary<string, string>? Categories { get; init; }

    public FieldErrors Validate(DateTimeOffset now, Changes<DonorBody> changes) =>
        ValidateWishes()
            .Range("birthYear", BirthYear, Donor.MinBirthYear, Donor.LatestDonationDate(now).Year)
            .Require(!(BirthDate > Donor.LatestDonationDate(now)), "birthDate", "must not be in the future")
            .Require(
                !changes.Gives(nameof(BirthDate)) || (BirthDate?.Year - BirthYear) is null or 0,
                "birthYear",
                "must be the year of birthDate"
            )
            .Require(!(LastDonatedOn > Donor.LatestDonationDate(now)), "lastDonatedOn", "must not be in the future")
            .Location(Latitude, Longitude)
            .Range("age", Age, 0, Donor.MaxAge)
            .Range("friendCount", FriendCount, 0, Donor.MaxCount)
            .Range("hubViews30d", HubViews30d, 0, Donor.MaxCount)
            .Range("activeDays30d", ActiveDays30d, 0, Donor.MaxActiveDays)
            .Text("city", City, Donor.MaxCityLength)
            .Attributes(Attributes)
            .Categories(Categories, Attributes);

    /// <param name="changes">What was sent. Some fields show more than one stored value, and change only if given.</param>
    public void ApplyTo(Donor donor, Changes<DonorBody> changes)
    {
        donor.RegionId = Region ?? Storage.Records.Region.DefaultId;
        donor.Latitude = Latitude;
        donor.Longitude = Longitude;
        donor.BloodType = BloodType;
        donor.PausedUntil = PausedUntil;
        donor.Unreachable = Unreachable;
        donor.AppealsOnly = AppealsOnly;
        donor.HomeRecipientId = HomeRecipientId;
        donor.Age = Age;
        donor.City = City;
        donor.FriendCount = FriendCount;
        donor.JoinedOn = JoinedOn;
        donor.HubViews30d = HubViews30d;
        donor.ActiveDays30d = ActiveDays30d;
        donor.Attributes = StoredAttributes.Of(Attributes, Categories);
        // A record that is sent back as GET gave it says nothing new, so a bar that a list may end stays such a bar.
        if (
            changes.Gives(nameof(OptedIn))
            && !(changes.Gives(nameof(Donor.AwaitsConsent)) && donor.AwaitsConsent && OptedIn == false)
        )
        {
            donor.OptedOut |= OptedIn == false;
            donor.AwaitsConsent &= OptedIn != true;
        }

        var showsOpenDeferral =
            changes.Gives(nameof(Donor.OpenDeferral))
            && donor.OpenDeferral is not null
            && DeferredUntil == Donor.ForGood;
        if (changes.Gives(nameof(DeferredUntil)) && !showsOpenDeferral)
        {
            (donor.DeferredUntil, donor.OpenDeferral) = (DeferredUntil, null);
        }

        // The date that is shown may be feedback's. It must not pass for the list's, or it could not be taken back.
        donor.LastDonatedOn = LastDonatedOn == LatestDonationOf(donor) ? donor.LastDonatedOn : LastDonatedOn;
        donor.FirstDay = FirstDay;
        donor.CycleStart = FirstDay ?? Donor.HashedCycleStart(donor.Id);
        donor.Sex = Sex;
        donor.BirthYear = (changes.Gives(nameof(BirthDate)) ? BirthDate?.Year : null) ?? BirthYear;
        donor.BirthDate = BirthDate?.Year == donor.BirthYear ? BirthDate : null;
        donor.K = K;
        donor.RadiusKm = RadiusKm;
        donor.UrgentAppeals = UrgentAppeals == true;
        donor.VisitWeekdays = VisitWeekdays?.Distinct().Order().ToArray();
        donor.OtherPlaces = OtherPlaces is [_, ..]
            ? [.. OtherPlaces.SelectMany(place => new[] { place.Latitude, place.Longitude })]
            : null;
    }

    protected static DateOnly? LatestDonationOf(Donor donor) =>
        new[] { donor.LastDonatedOn, donor.ReportedDonationOn }.Max();

    private FieldErrors ValidateWishes()
    {
        var errors = new FieldErrors()
            .Range("k", K, 1, Storage.Records.Region.MaxK)
            .Range("radiusKm", RadiusKm, Storage.Records.Region.MinRadiusKm, Storage.Records.Region.MaxRadiusKm)
            .Require(VisitWeekdays is not [], "visitWeekdays", "must name a day, or be null for every day")
            .Require(
                !(OtherPlaces?.Length > Donor.MaxOtherPlaces),
                "otherPlaces",
                $"must have at most {Donor.MaxOtherPlaces} places"
            );
        foreach (var (index, place) in (OtherPlaces ?? []).Index())
        {
            errors
                .Require(place is not null, $"otherPlaces[{index}]", "must not be null")
                .Range($"otherPlaces[{index}].latitude", place?.Latitude, -90, 90)
                .Range($"otherPlaces[{index}].longitude", place?.Longitude, -180, 180);
        }

        return errors;
    }
}

/// <summary>A place from which a donor can also come.</summary>
internal sealed record OtherPlace
{
    public required double Latitude { get; init; }
    public required double Longitude { get; init; }
}
