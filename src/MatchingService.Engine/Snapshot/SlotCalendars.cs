using MatchingService.Core.Capacity;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>A region's visit dates in Core's terms, as we have filled them and as each baseline would have.</summary>
internal sealed record SlotCalendars(SlotCalendar Real, SlotCalendar Rand, SlotCalendar Max)
{
    /// <summary>An estimate never makes a date sure, since today invites only to dates that are open.</summary>
    private const double GreatestEstimate = 0.999;

    /// <param name="days">How many days' runs they serve, from today on.</param>
    /// <param name="share">The part of the free slots that they hold.</param>
    public static SlotCalendars Of(RegionDay day, int days, double share = 1)
    {
        var visits = day.Visits;
        var recipients = day.Recipients.Length;
        var dates = Enumerable.Range(0, days + day.Region.VisitDays - 1).Select(visits.Window.From.AddDays).ToList();
        double[] ForEachDate(Func<int, DateOnly, double> cell) =>
            [.. dates.SelectMany(date => Enumerable.Range(0, recipients).Select(recipient => cell(recipient, date)))];

        // Where slots were set on a date that was already filling, the baselines start from what it really holds.
        var hasSlots = visits.HasSlots;
        double[] RoomLeftBy(Func<BaselineTally, double>? baseline) =>
            ForEachDate(
                (recipient, date) =>
                {
                    if (!hasSlots || visits.SlotsOn(recipient, date) is not { } slots)
                    {
                        return double.PositiveInfinity;
                    }

                    var filled =
                        baseline is not null && visits.BaselinesOn(recipient, date) is { } tally
                            ? baseline(tally)
                            : visits.FilledOn(recipient, date);
                    return share * (slots - filled);
                }
            );

        var real = new SlotCalendar
        {
            Recipients = recipients,
            Days = days,
            VisitDays = day.Region.VisitDays,
            ShowRate = day.Region.ShowRate,
            Products = Array.ConvertAll(day.Recipients, recipient => recipient.Product),
            Chance = ForEachDate((recipient, date) => ChanceOn(day, recipient, date)),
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
