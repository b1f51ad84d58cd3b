using MatchingService.Core.Capacity;
using MatchingService.Core.Filling;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>A region's visit dates in Core's terms, as we have filled them and as each baseline would have.</summary>
internal sealed record SlotCalendars(SlotCalendar Real, SlotCalendar Rand, SlotCalendar Max)
{
    /// <summary>An estimate never makes a date sure, since today invites only to dates that are open.</summary>
    private const double GreatestEstimate = 0.999;

    /// <summary>For today's choices, without the slots that are held back for later runs.</summary>
    public static SlotCalendars OfToday(RegionDay day) =>
        Of(day, days: 1, (fill, slots) => fill.RoomToday(slots), day.Visits.Spare());

    /// <summary>For a plan, with all the room that there is.</summary>
    /// <param name="days">How many days' runs they serve, from today on.</param>
    /// <param name="share">The part of the free slots that they hold.</param>
    /// <param name="asListed">Whether a drive keeps to the dates and slots that it lists, where a plan guesses at more.</param>
    public static SlotCalendars Of(RegionDay day, int days, double share = 1, bool asListed = false) =>
        Of(day, days, (fill, slots) => fill.Room(slots), spare: null, share, asListed);

    private static SlotCalendars Of(
        RegionDay day,
        int days,
        Func<DateFill, int, double> roomOf,
        double[]? spare,
        double share = 1,
        bool asListed = false
    )
    {
        var visits = day.Visits;
        var recipients = day.Recipients.Length;
        var dates = Enumerable.Range(0, days + day.Region.VisitDays - 1).Select(visits.Window.From.AddDays).ToList();
        double[] ForEachDate(Func<int, DateOnly, double> cell) =>
            [.. dates.SelectMany(date => Enumerable.Range(0, recipients).Select(recipient => cell(recipient, date)))];

        // A date takes as much from a baseline as from us, so both meet the same bookings and the same luck. Where slots
        // were set on a date that was already filling, the baselines start from what it really holds.
        var hasSlots = visits.HasSlots;
        double[] RoomLeftBy(Func<BaselineTally, double>? baseline) =>
            ForEachDate(
                (recipient, date) =>
                {
                    var limit = asListed ? visits.ExpectedSlotsOn(recipient, date) : visits.SlotsOn(recipient, date);
                    if (!hasSlots || limit is not { } slots)
                    {
                        return double.PositiveInfinity;
                    }

                    var fill = visits.FillOn(recipient, date);
                    var ahead =
                        baseline is not null && visits.BaselinesOn(recipient, date) is { } tally
                            ? baseline(tally) - fill.Predicted
                            : 0;
                    return share * (roomOf(fill, slots) - ahead);
                }
            );

        var real = new SlotCalendar
        {
            Recipients = recipients,
            Days = days,
            VisitDays = day.Region.VisitDays,
            ShowRate = day.Region.SlotsPerAction,
            Spare = spare,
            Products = Array.ConvertAll(day.Recipients, recipient => recipient.Product),
            Chance = ForEachDate(
                (recipient, date) =>
                    asListed && visits.IsPassedOver(recipient, date) ? 0 : ChanceOn(day, recipient, date)
            ),
            Room = RoomLeftBy(null),
        };
        return hasSlots
            ? new SlotCalendars(
                real,
                real with
                {
                    Room = RoomLeftBy(tally => tally.Rand),
                },
                real with
                {
                    Room = RoomLeftBy(tally => tally.Max),
                }
            )
            : new SlotCalendars(real, real, real);
    }

    private static double ChanceOn(RegionDay day, int recipient, DateOnly date)
    {
        var window = day.Visits.Window;
        if (date > window.To)
        {
            return day.Forecasts[recipient].On(date);
        }

        return day.Visits.IsOpen(recipient, date) ? 1
            : date == window.From ? 0
            : Math.Min(GreatestEstimate, day.Forecasts[recipient].On(date));
    }
}
