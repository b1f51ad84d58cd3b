namespace MatchingService.Simulation.Hidden;

/// <summary>Truth: a message, and what it was worth.</summary>
/// <param name="Gain">Its expected bookings, given the donor's state on that day.</param>
/// <param name="Answered">Whether the donor sets out to book because of it.</param>
internal readonly record struct SentMessage(int Day, int Donor, int Site, int VisitDay, GainTally Gain, bool Answered);

/// <summary>Truth: what has happened since day 0.</summary>
/// <param name="Bookings">Those that messages led to.</param>
/// <param name="Donations">All of them, asked for or not.</param>
/// <param name="Caused">
/// Those less the donations of the same donors, with the same luck, had nobody been sent anything.
/// </param>
/// <param name="Demand">The units that hospitals asked for, of which <paramref name="UnitsShort"/> were not there.</param>
internal sealed record WorldTotals(
    int Messages,
    double ExpectedBookings,
    int Bookings,
    int Donations,
    int Caused,
    int OptOuts,
    int Demand,
    int UnitsShort,
    int UnitsExpired
);
