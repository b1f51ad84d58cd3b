using MatchingService.Core;
using MatchingService.Simulation.Hidden;
using MatchingService.Tables;

namespace MatchingService.Api.Commands.Shared;

/// <summary>A request to the service. Its body is plain enough for any JSON serializer.</summary>
internal sealed record Call(HttpMethod Method, string Path, object? Body = null);

/// <summary>
/// What a simulated blood service's systems send to the API, as one region. None of its truth is in them, and each is
/// safe to repeat.
/// </summary>
internal sealed class WorldFeed(BloodService blood, string region)
{
    private readonly World world = blood.World;
    private readonly WorldOptions options = blood.World.Options;
    private readonly Dictionary<string, int> donors = Positions(blood.World.Donors.Select(donor => donor.Id));
    private readonly Dictionary<string, int> sites = Positions(blood.World.Sites.Select(site => site.Id));

    public Call Settings =>
        new(
            HttpMethod.Put,
            $"/regions/{region}",
            new
            {
                options.K,
                options.RadiusKm,
                DonationRules = new[] { Rule("male", options.Men), Rule("female", options.Women) },
            }
        );

    /// <summary>The donors and the sites, and the bookings that are open on day 0.</summary>
    public IEnumerable<Call> Register() =>
        [
            .. Sites(opensOn: 0),
            .. Import("availability", DriveDates()),
            .. Import("donors", world.Donors.Select(RowOf), $"region={region}"),
            .. Bookings(blood.Past.Bookings),
        ];

    /// <summary>The log of donations, as far back as asked.</summary>
    public IEnumerable<Call> History(int days) => Donations(blood.Past.Donations.Where(one => one.Day >= -days));

    /// <summary>What is sent before today's run.</summary>
    public IEnumerable<Call> Morning() => blood.Today > 0 ? Sites(blood.Today) : [];

    /// <summary>What donors did on a day that has ended.</summary>
    public IEnumerable<Call> Visits(DayReport day) => [.. Bookings(day.Bookings), .. Donations(day.WalkIns)];

    public IEnumerable<Call> OptOuts(DayReport day) =>
        day.OptOuts.Select(donor => new Call(HttpMethod.Post, $"/donors/{world.Donors[donor].Id}/opt-out"));

    /// <summary>Hands a notification to its donor.</summary>
    /// <returns>Null if the donor or the recipient is not this world's.</returns>
    public SentMessage? Deliver(string donorId, string recipientId, DateOnly visitDate, double? chance = null) =>
        donors.TryGetValue(donorId, out var donor) && sites.TryGetValue(recipientId, out var site)
            ? blood.Send(donor, site, options.DayOf(visitDate), chance)
            : null;

    private static Dictionary<string, int> Positions(IEnumerable<string> ids) =>
        ids.Index().ToDictionary(id => id.Item, id => id.Index);

    private static object Rule(string sex, GivingRule rule) =>
        new
        {
            Product = "whole",
            Sex = sex,
            rule.IntervalDays,
            rule.MaxPerYear,
        };

    private static IEnumerable<Call> Import(string subject, IEnumerable<object> rows, string query = "") =>
        rows.ToList() is { Count: > 0 } some ? [new(HttpMethod.Post, $"/{subject}/import?{query}", some)] : [];

    private object RowOf(HiddenDonor donor) =>
        new
        {
            donor.Id,
            donor.Place.Latitude,
            donor.Place.Longitude,
            BloodType = BloodGroupText.Format(donor.Group),
            Sex = donor.IsFemale ? "female" : "male",
            donor.Age,
            donor.ActiveDays30d,
            JoinedOn = options.DateOf(-donor.TenureDays),
            FirstDay = options.DateOf(donor.FirstDay),
        };

    private IEnumerable<Call> Sites(int opensOn) =>
        Import(
            "recipients",
            from site in world.Sites
            where site.OpensOn == opensOn
            select new
            {
                site.Id,
                site.Place.Latitude,
                site.Place.Longitude,
                Kind = site.IsDrive ? "event" : "static",
                OpenWeekdays = site.OpenWeekdays is { } days ? string.Join(',', days) : null,
                Slots = site.IsDrive ? null : site.Slots,
            },
            $"region={region}"
        );

    private IEnumerable<object> DriveDates() =>
        from site in world.Sites
        from day in site.DriveDays ?? []
        select new
        {
            RecipientId = site.Id,
            Date = options.DateOf(day),
            Available = true,
            site.Slots,
        };

    private IEnumerable<Call> Donations(IEnumerable<HiddenDonation> donations) =>
        Import(
            "feedback",
            donations.Select(donation => new
            {
                DonorId = world.Donors[donation.Donor].Id,
                Date = options.DateOf(donation.Day),
                Centre = world.Sites[donation.Site].Id,
            }),
            "action=donation"
        );

    private IEnumerable<Call> Bookings(IEnumerable<HiddenBooking> bookings) =>
        Import(
            "feedback",
            from booking in bookings
            where booking.Status == VisitStatus.Donated || (booking.Status == VisitStatus.Booked && blood.Today > 0)
            select new
            {
                DonorId = world.Donors[booking.Donor].Id,
                Date = options.DateOf(blood.Today - 1),
                Action = booking.Status == VisitStatus.Donated ? "donation" : "appointment",
            }
        );
}
