using MatchingService.Core.Supply.Forecasts;

namespace MatchingService.Core.Supply;

/// <summary>
/// What is booked for the coming dates, for one product. A forecast of collections holds the usual bookings already, so
/// a date's real ones take the place of those that it would usually have by now.
/// </summary>
/// <param name="Coming">The donations to expect of the live bookings. The group is null where it is unknown.</param>
/// <param name="UsualDaily">
/// By days ahead, the donations to expect of what an ordinary date has booked by then. Null where too few dates show it.
/// </param>
internal sealed record BookedAhead(IReadOnlyList<DonationCount> Coming, IReadOnlyList<double?> UsualDaily)
{
    /// <summary>The same as <see cref="UsualDaily"/>, of the bookings that no invitation is credited with.</summary>
    public IReadOnlyList<double?> UnpromptedDaily { get; init; } = [];

    /// <param name="groupShare">The group's share of all collections.</param>
    public FlowForecast Inform(FlowForecast usual, StockGroup group, double groupShare, DateOnly today)
    {
        var byDate = Coming.ToLookup(count => count.Date);
        var daily = usual.Total(today, 28).Expected / 28;
        return usual with { Days = [.. usual.Days.Select((day, at) => Inform(day, usual.First.AddDays(at)))] };

        FlowDay Inform(FlowDay day, DateOnly date)
        {
            var ahead = date.DayNumber - today.DayNumber;
            if (ahead < 0)
            {
                return day;
            }

            var booked = byDate[date]
                .Sum(count =>
                    count.Donations
                    * (
                        count.Group is not { } own ? groupShare
                        : group.Covers(own) ? 1
                        : 0
                    )
                );
            var expected =
                UsualDaily.ElementAtOrDefault(ahead) is { } usuallyBooked && daily > 0
                    ? booked + (day.Expected * Math.Max(0, 1 - (usuallyBooked * groupShare / daily)))
                    : Math.Max(booked, day.Expected);

            // Bookings beyond the forecast add the chance of their own no-shows.
            var more = expected - day.Expected;
            var spread = Math.Sqrt((day.Spread * day.Spread) + (Math.Max(0, more) / 4));
            var wider = PastErrors.Decile * (spread - day.Spread);
            return new(expected, Math.Clamp(day.Low + more - wider, 0, expected), day.High + more + wider, spread);
        }
    }
}
