using MatchingService.Core.Graphs;

namespace MatchingService.Simulation.Hidden;

/// <summary>Where a booking stands, in the service's own words.</summary>
internal enum VisitStatus
{
    Booked,
    Cancelled,
    NoShow,
    Deferred,
    Donated,
}

/// <summary>A booking as the booking system shows it. Nothing says whether a message led to it.</summary>
/// <param name="Day">That of the visit.</param>
/// <param name="DeferredUntil">The last day of the bar that a deferral set.</param>
internal sealed record HiddenBooking(
    string Id,
    int Donor,
    int Site,
    int Day,
    int BookedOn,
    VisitStatus Status = VisitStatus.Booked,
    int? DeferredUntil = null
);

internal readonly record struct HiddenDonation(int Donor, int Site, int Day);

/// <summary>A group's units on one day.</summary>
internal readonly record struct GroupFlow(int Day, BloodGroup Group, int Issued, int Collected, int Expired);

/// <summary>All that a blood service's systems report at the end of a day.</summary>
/// <param name="Bookings">Those that are new or have changed, as they now stand.</param>
/// <param name="WalkIns">The donations that had no booking.</param>
/// <param name="Stock">Units on hand, by <see cref="BloodGroup"/>.</param>
internal sealed record DayReport(
    int Day,
    IReadOnlyList<HiddenBooking> Bookings,
    IReadOnlyList<HiddenDonation> WalkIns,
    IReadOnlyList<int> OptOuts,
    IReadOnlyList<GroupFlow> Flows,
    IReadOnlyList<int> Stock
)
{
    public IEnumerable<HiddenDonation> Donations =>
        Bookings
            .Where(booking => booking.Status == VisitStatus.Donated)
            .Select(booking => new HiddenDonation(booking.Donor, booking.Site, booking.Day))
            .Concat(WalkIns);
}

/// <summary>All that a blood service's systems hold on the morning of day 0.</summary>
/// <param name="Donations">Those of two years, oldest first. Nobody was sent a message in them.</param>
/// <param name="Bookings">Those for day 0 or later.</param>
/// <param name="Flows">Of the same years. Other services made up what was lacking, so all demand was issued.</param>
internal sealed record PastReport(
    IReadOnlyList<HiddenDonation> Donations,
    IReadOnlyList<HiddenBooking> Bookings,
    IReadOnlyList<GroupFlow> Flows,
    IReadOnlyList<int> Stock
)
{
    public const int Days = 730;
}
