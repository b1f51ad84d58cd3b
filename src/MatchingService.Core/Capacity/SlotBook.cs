namespace MatchingService.Core.Capacity;

/// <summary>
/// The room on the dates that today invites to, as today's notifications fill it. A date takes notifications while it
/// has any room, so the last one may run over. One instance serves one thread.
/// </summary>
internal sealed class SlotBook
{
    public const int NoDate = -1;

    private readonly SlotCalendar calendar;
    private readonly double[] room;
    private readonly bool[] hasRoom;
    private readonly bool[] hasFilled;

    public SlotBook(SlotCalendar calendar)
    {
        this.calendar = calendar;
        room = calendar.Room[..(calendar.VisitDays * calendar.Recipients)];
        hasRoom =
        [
            .. Enumerable.Range(0, calendar.Recipients).Select(recipient => EarliestDate(recipient, 0) != NoDate),
        ];
        hasFilled = new bool[calendar.Recipients];
    }

    public int VisitDays => calendar.VisitDays;

    /// <summary>The slots that are still free, laid out like <see cref="SlotCalendar.Room"/>.</summary>
    public ReadOnlySpan<double> Room => room;

    /// <summary>Whether each recipient has an open date with room.</summary>
    public ReadOnlySpan<bool> HasRoom => hasRoom;

    public bool HasSlots(int date, int recipient) => double.IsFinite(room[calendar.At(date, recipient)]);

    /// <summary>The first open date with room from <paramref name="firstDate"/> on, or <see cref="NoDate"/>.</summary>
    public int EarliestDate(int recipient, int firstDate)
    {
        for (var date = firstDate; date < calendar.VisitDays; date++)
        {
            var at = calendar.At(date, recipient);
            if (calendar.Chance[at] == 1 && room[at] > SlotCalendar.LeastRoom)
            {
                return date;
            }
        }

        return NoDate;
    }

    /// <summary>Whether any of these recipients is open on a date from this one on, with room or not.</summary>
    public bool AnyOpen(ReadOnlySpan<int> recipients, int firstDate)
    {
        foreach (var recipient in recipients)
        {
            for (var date = firstDate; date < calendar.VisitDays; date++)
            {
                if (calendar.Chance[calendar.At(date, recipient)] == 1)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Whether today has filled the last open date of any of these recipients.</summary>
    public bool AnyHasFilled(ReadOnlySpan<int> recipients)
    {
        foreach (var recipient in recipients)
        {
            if (hasFilled[recipient])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// <see cref="HasRoom"/> for a donor who cannot come before a date. It holds for their recipients only.
    /// </summary>
    public ReadOnlySpan<bool> HasRoomFrom(int firstDate, ReadOnlySpan<int> recipients)
    {
        if (firstDate == 0)
        {
            return hasRoom;
        }

        var fromDate = new bool[hasRoom.Length];
        foreach (var recipient in recipients)
        {
            fromDate[recipient] = EarliestDate(recipient, firstDate) != NoDate;
        }

        return fromDate;
    }

    /// <summary>Books one notification on the earliest date that it can take, and returns that date.</summary>
    public int Take(int recipient, int firstDate, double weight)
    {
        var date = EarliestDate(recipient, firstDate);
        Book(date, recipient, weight * calendar.ShowRate);
        return date;
    }

    /// <summary>Books an expected weight, which divides between dates and never runs over.</summary>
    /// <returns>The part of the weight that found room.</returns>
    public double TakeExpected(int recipient, int firstDate, double weight)
    {
        var left = weight * calendar.ShowRate;
        while (left > 0 && EarliestDate(recipient, firstDate) is var date and not NoDate)
        {
            var visits = Math.Min(left, room[calendar.At(date, recipient)]);
            Book(date, recipient, visits);
            left -= visits;
        }

        return weight - (left / calendar.ShowRate);
    }

    private void Book(int date, int recipient, double visits)
    {
        ref var left = ref room[calendar.At(date, recipient)];
        left -= visits;
        if (left <= SlotCalendar.LeastRoom && EarliestDate(recipient, 0) == NoDate)
        {
            hasRoom[recipient] = false;
            hasFilled[recipient] = true;
        }
    }
}
