using MatchingService.Core.Policies;

namespace MatchingService.Simulation.Hidden;

/// <summary>The booking system: which dates are open, who holds their slots, and what comes of each booking.</summary>
internal sealed class Diary(World world, DonorState[] donors)
{
    /// <summary>How far past the date that they wanted a donor will look.</summary>
    private const int PatienceDays = 7;

    private const int DeferralDays = 28;

    private readonly WorldOptions options = world.Options;
    private readonly Dictionary<(int Site, int Day), int> taken = [];
    private readonly Dictionary<(int Site, int Day), bool> changedDates = [];
    private readonly List<Entry> live = [];

    public IEnumerable<HiddenBooking> Live => live.Select(entry => entry.Booking);

    public bool IsOpen(int site, int day) =>
        changedDates.TryGetValue((site, day), out var isOpen) ? isOpen : world.Sites[site].IsOpenOn(day, options);

    /// <summary>The bookings of that date that were not cancelled.</summary>
    public int Taken(int site, int day) => taken.GetValueOrDefault((site, day));

    /// <summary>The first open date that a donor who wants this one would accept.</summary>
    public int? FirstOpen(int site, int wanted, bool needsRoom = false)
    {
        var slots = needsRoom && !options.Overbooks ? world.Sites[site].Slots : null;
        for (var day = wanted; day <= wanted + PatienceDays; day++)
        {
            if (IsOpen(site, day) && !(Taken(site, day) >= slots))
            {
                return day;
            }
        }

        return null;
    }

    /// <param name="luck">Settles now what will come of it.</param>
    /// <returns>False if there is no date, or the donor is not free on it.</returns>
    public bool TryBook(int donor, int site, int wanted, int today, Draws luck)
    {
        if (FirstOpen(site, wanted, needsRoom: true) is not { } day || !donors[donor].IsFreeOn(day))
        {
            return false;
        }

        var fate =
            luck.Next() < options.CancelRate ? VisitStatus.Cancelled
            : luck.Next() < options.NoShowRate ? VisitStatus.NoShow
            : luck.Next() < options.DeferralRate ? VisitStatus.Deferred
            : VisitStatus.Donated;
        var id = $"{world.Donors[donor].Id}-{options.DateOf(today).DayNumber}";
        var endsOn = fate == VisitStatus.Cancelled ? today + luck.NextIndex(day - today + 1) : day;
        live.Add(new Entry(new(id, donor, site, day, today), fate, endsOn, ChangedOn: today));
        taken[(site, day)] = Taken(site, day) + 1;
        donors[donor].IsBooked = true;
        return true;
    }

    /// <summary>Closes a date. Its bookings follow it to a later one, or without one are cancelled.</summary>
    public void Close(int site, int day, int? movedTo, int today)
    {
        changedDates[(site, day)] = false;
        if (movedTo is { } later)
        {
            changedDates[(site, later)] = true;
            taken[(site, later)] = Taken(site, later) + Taken(site, day);
            taken.Remove((site, day));
        }

        foreach (
            var (at, entry) in live.Index()
                .Where(one => one.Item.Booking.Site == site && one.Item.Booking.Day == day)
                .ToList()
        )
        {
            live[at] = movedTo is { } to
                ? new(entry.Booking with { Day = to }, entry.Fate, entry.EndsOn + to - day, ChangedOn: today)
                : entry with
                {
                    Fate = VisitStatus.Cancelled,
                    EndsOn = today,
                };
        }
    }

    /// <returns>The bookings that are new or have changed.</returns>
    public List<HiddenBooking> EndDay(int today)
    {
        List<HiddenBooking> changed =
        [
            .. live.Where(entry => entry.EndsOn == today || entry.ChangedOn == today)
                .Select(entry => entry.EndsOn == today ? End(entry) : entry.Booking),
        ];
        live.RemoveAll(entry => entry.EndsOn == today);
        return changed;
    }

    private HiddenBooking End(Entry entry)
    {
        var booking = entry.Booking with { Status = entry.Fate };
        var donor = donors[booking.Donor];
        donor.IsBooked = false;
        switch (entry.Fate)
        {
            case VisitStatus.Cancelled:
                taken[(booking.Site, booking.Day)]--;
                break;
            case VisitStatus.Deferred:
                donor.DeferredUntil = booking.Day + DeferralDays;
                return booking with { DeferredUntil = donor.DeferredUntil };
            case VisitStatus.Donated:
                donor.Give(booking.Day);
                break;
        }

        return booking;
    }

    private sealed record Entry(HiddenBooking Booking, VisitStatus Fate, int EndsOn, int ChangedOn);
}
