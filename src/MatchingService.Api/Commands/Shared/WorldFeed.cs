using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Simulation.Hidden;
using MatchingService.Tables;
using static MatchingService.Api.Commands.Shared.Call;

namespace MatchingService.Api.Commands.Shared;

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

    public BloodService Blood => blood;

    public string Region => region;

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

    /// <summary>The donors and the sites, with the holidays, the stock and the open bookings of day 0.</summary>
    public IEnumerable<Call> Register() =>
        [
            .. Sites(opensOn: 0),
            .. Import("donors", world.Donors.Select(RowOf), $"region={region}"),
            .. Bookings(blood.Past.Bookings),
            Holidays(),
            .. Stock(blood.Past.Stock),
        ];

    public IEnumerable<Call> Drives() =>
        Import(
            "availability",
            from site in world.Sites
            from day in site.DriveDays ?? []
            select new
            {
                RecipientId = site.Id,
                Date = options.DateOf(day),
                Available = true,
                site.Slots,
            }
        );

    /// <summary>The log of donations and the flows, as far back as asked.</summary>
    public IEnumerable<Call> History(int days) =>
        [
            .. Donations(blood.Past.Donations.Where(donation => donation.Day >= -days)),
            .. Flows(blood.Past.Flows.Where(flow => flow.Day >= -days)),
        ];

    /// <summary>The sites that open today, after day 0.</summary>
    public IEnumerable<Call> NewSites() => blood.Today > 0 ? Sites(blood.Today) : [];

    /// <summary>What donors did on days that have ended, with each booking as it stood after the last.</summary>
    public IEnumerable<Call> Visits(params DayReport[] days) =>
        [
            .. Bookings(days.SelectMany(day => day.Bookings).GroupBy(booking => booking.Id, (_, all) => all.Last())),
            .. Donations(days.SelectMany(day => day.WalkIns)),
        ];

    public IEnumerable<Call> OptOuts(params DayReport[] days) =>
        days.SelectMany(
            day => day.OptOuts,
            (_, donor) => new Call(HttpMethod.Post, $"/donors/{world.Donors[donor].Id}/opt-out")
        );

    /// <summary>The flows of days that have ended, and the stock on the morning after. Send it on that morning.</summary>
    public IEnumerable<Call> Supply(params DayReport[] days) =>
        days is [.., var last] ? [.. Flows(days.SelectMany(day => day.Flows)), .. Stock(last.Stock)] : [];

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
            "bookings",
            bookings.Select(booking => new
            {
                booking.Id,
                DonorId = world.Donors[booking.Donor].Id,
                RecipientId = world.Sites[booking.Site].Id,
                Date = options.DateOf(booking.Day),
                Status = booking.Status.ToText(),
                DeferredUntil = booking.DeferredUntil is { } until ? options.DateOf(until) : (DateOnly?)null,
            })
        );

    private Call Holidays() =>
        new(
            HttpMethod.Put,
            $"/regions/{region}/holidays",
            Enumerable
                .Range(-PastReport.Days, 2 * PastReport.Days)
                .Where(options.IsHoliday)
                .Select(day => new { Date = options.DateOf(day) })
        );

    private IEnumerable<Call> Flows(IEnumerable<GroupFlow> flows) =>
        Import(
            "flows",
            flows.Select(flow => new
            {
                Region = region,
                Date = options.DateOf(flow.Day),
                BloodType = BloodGroupText.Format(flow.Group),
                flow.Issued,
                flow.Collected,
                flow.Expired,
            })
        );

    private IEnumerable<Call> Stock(IEnumerable<int> byGroup) =>
        Import(
            "stock",
            byGroup.Select(
                (units, group) =>
                    new
                    {
                        Region = region,
                        BloodType = BloodGroupText.Format((BloodGroup)group),
                        Units = units,
                    }
            )
        );
}
