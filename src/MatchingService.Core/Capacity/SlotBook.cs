using MatchingService.Core.Graphs;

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
            .. Enumerable
                .Range(0, calendar.Recipients)
                .Select(recipient => EarliestDate(recipient, VisitDates.All) != NoDate),
        ];
        hasFilled = new bool[calendar.Recipients];
    }

    public int VisitDays => calendar.VisitDays;

    /// <summary>The slots that are still free, laid out like <see cref="SlotCalendar.Room"/>.</summary>
    public ReadOnlySpan<double> Room => room;

    /// <summary>Whether each recipient has an open date with room.</summary>
    public ReadOnlySpan<bool> HasRoom => hasRoom;

    public bool HasSlots(int date, int recipient) => double.IsFinite(room[calendar.At(date, recipient)]);

    /// <summary>The first of a donor's dates that is open and has room, or <see cref="NoDate"/>.</summary>
    public int EarliestDate(int recipient, VisitDates dates) => EarliestDate(recipient, dates, room);

    /// <summary>
    /// The date to invite a donor to, or <see cref="NoDate"/>. Their dates with room take donors in order, each up to its
    /// <see cref="SlotCalendar.Spare"/>, and share the rest evenly.
    /// </summary>
    /// <param name="draw">The donor's own, uniform in [0, 1).</param>
    public int DateFor(int recipient, VisitDates dates, double draw)
    {
        if (calendar.Spare is not { } spare)
        {
            return EarliestDate(recipient, dates);
        }

        var (count, taken) = (0, 0.0);
        Span<int> crowded = stackalloc int[calendar.VisitDays];
        for (var date = 0; date < calendar.VisitDays; date++)
        {
            if (Takes(dates, date, recipient, room))
            {
                taken += spare[calendar.At(date, recipient)];
                if (draw < taken)
                {
                    return date;
                }

                crowded[count++] = date;
            }
        }

        return count == 0 ? NoDate : crowded[Math.Min(count - 1, (int)(count * (draw - taken) / (1 - taken)))];
    }

    /// <summary>Whether any of these recipients is open on one of a donor's dates, with room or not.</summary>
    public bool AnyOpen(ReadOnlySpan<int> recipients, VisitDates dates)
    {
        foreach (var recipient in recipients)
        {
            for (var date = 0; date < calendar.VisitDays; date++)
            {
                if (IsOpenFor(dates, date, recipient))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Whether today has filled the last of a donor's open dates at any of these recipients.</summary>
    public bool AnyHasFilled(ReadOnlySpan<int> recipients, VisitDates dates)
    {
        foreach (var recipient in recipients)
        {
            var isFilled = dates.AreAll
                ? hasFilled[recipient]
                : EarliestDate(recipient, dates) == NoDate && EarliestDate(recipient, dates, calendar.Room) != NoDate;
            if (isFilled)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary><see cref="HasRoom"/> on a donor's dates. It holds for their recipients only.</summary>
    public ReadOnlySpan<bool> HasRoomOn(VisitDates dates, ReadOnlySpan<int> recipients)
    {
        if (dates.AreAll)
        {
            return hasRoom;
        }

        var onDates = new bool[hasRoom.Length];
        foreach (var recipient in recipients)
        {
            onDates[recipient] = EarliestDate(recipient, dates) != NoDate;
        }

        return onDates;
    }

    /// <summary>Books one notification.</summary>
    public void Take(int date, int recipient, double weight) => Book(date, recipient, weight * calendar.ShowRate);

    /// <summary>Books an expected weight, which divides between dates and never runs over.</summary>
    /// <returns>The part of the weight that found room.</returns>
    public double TakeExpected(int recipient, VisitDates dates, double weight)
    {
        var left = weight * calendar.ShowRate;
        while (left > 0 && EarliestDate(recipient, dates) is var date and not NoDate)
        {
            var visits = Math.Min(left, room[calendar.At(date, recipient)]);
            Book(date, recipient, visits);
            left -= visits;
        }

        return weight - (left / calendar.ShowRate);
    }

    private int EarliestDate(int recipient, VisitDates dates, double[] roomLeft)
    {
        for (var date = 0; date < calendar.VisitDays; date++)
        {
            if (Takes(dates, date, recipient, roomLeft))
            {
                return date;
            }
        }

        return NoDate;
    }

    private bool Takes(VisitDates dates, int date, int recipient, double[] roomLeft) =>
        roomLeft[calendar.At(date, recipient)] > SlotCalendar.LeastRoom && IsOpenFor(dates, date, recipient);

    private bool IsOpenFor(VisitDates dates, int date, int recipient) =>
        calendar.Chance[calendar.At(date, recipient)] == 1
        && (dates.AreAll || dates.Suits(calendar.Products?[recipient] ?? Product.Whole, date));

    private void Book(int date, int recipient, double visits)
    {
        ref var left = ref room[calendar.At(date, recipient)];
        left -= visits;
        if (left <= SlotCalendar.LeastRoom && EarliestDate(recipient, VisitDates.All) == NoDate)
        {
            hasRoom[recipient] = false;
            hasFilled[recipient] = true;
        }
    }
}
