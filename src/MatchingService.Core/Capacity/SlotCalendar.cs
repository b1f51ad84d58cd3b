using MatchingService.Core.Graphs;

namespace MatchingService.Core.Capacity;

/// <summary>
/// The dates that notifications may invite to. Dates count from the first that day 0 can name, so day t invites to
/// dates t to t + <see cref="VisitDays"/> − 1, whatever the notice. The arrays are at [date × recipients + recipient].
/// </summary>
internal sealed record SlotCalendar
{
    /// <summary>Less room than this is none, so that rounding cannot admit one more notification.</summary>
    public const double LeastRoom = 1e-9;

    public required int Recipients { get; init; }

    /// <summary>How many days' runs it serves.</summary>
    public required int Days { get; init; }

    public required int VisitDays { get; init; }

    /// <summary>A notification fills its weight times this of a slot.</summary>
    public double ShowRate { get; init; } = 1;

    /// <summary>The chance that the recipient is open on the date. Day 0 invites only to dates that are sure.</summary>
    public required double[] Chance { get; init; }

    /// <summary>The slots that are still free: infinite for no limit, and 0 or less for a full date.</summary>
    public required double[] Room { get; init; }

    /// <summary>
    /// The share of a usual run's invitations that each of day 0's dates can take before it is crowded. Null gives every
    /// donor their earliest date.
    /// </summary>
    public double[]? Spare { get; init; }

    /// <summary>What each recipient collects; null where that tells no donor's dates apart.</summary>
    public Product[]? Products { get; init; }

    public int Dates => Days + VisitDays - 1;

    /// <summary>The dates of day 0 alone.</summary>
    public SlotCalendar OfFirstDay() =>
        this with
        {
            Days = 1,
            Chance = Chance[..(VisitDays * Recipients)],
            Room = Room[..(VisitDays * Recipients)],
        };

    public bool HasSlots => Enumerable.Range(0, Room.Length).Any(at => Chance[at] > 0 && double.IsFinite(Room[at]));

    /// <summary>Each day invites to one date of its own, and nobody has slots.</summary>
    /// <param name="chance">p_vt, at [day × recipients + recipient].</param>
    public static SlotCalendar WithoutSlots(int days, double[] chance) =>
        new()
        {
            Recipients = chance.Length / days,
            Days = days,
            VisitDays = 1,
            Chance = chance,
            Room = Array.ConvertAll(chance, _ => double.PositiveInfinity),
        };

    public int At(int date, int recipient) => (date * Recipients) + recipient;

    public IEnumerable<int> DaysInvitingTo(int date)
    {
        var first = Math.Max(0, date - VisitDays + 1);
        return Enumerable.Range(first, Math.Min(date, Days - 1) - first + 1);
    }

    /// <summary>The weight that would fill the date, if it is open.</summary>
    public double WeightToFill(int date, int recipient) =>
        Room[At(date, recipient)] > LeastRoom ? Room[At(date, recipient)] / ShowRate : 0;

    /// <summary>The chance that a day's run can invite to one of its dates, going by the room there is now.</summary>
    public double UsableChance(int day, int date, int recipient)
    {
        var chance = Chance[At(date, recipient)];
        return Room[At(date, recipient)] > LeastRoom && (day > 0 || chance == 1) ? chance : 0;
    }

    /// <summary>
    /// p_vt, at [day × recipients + recipient]: the chance that some date of the day is open with room.
    /// </summary>
    public double[] CandidateChances()
    {
        var chances = new double[Days * Recipients];
        for (var cell = 0; cell < chances.Length; cell++)
        {
            var (day, recipient) = Math.DivRem(cell, Recipients);
            for (var date = day; date < day + VisitDays && chances[cell] < 1; date++)
            {
                var chance = UsableChance(day, date, recipient);
                chances[cell] = chance == 1 ? 1 : chances[cell] + ((1 - chances[cell]) * chance);
            }
        }

        return chances;
    }

    /// <summary>
    /// The expected weight that would fill the recipient's dates with slots. It is infinite where a date without slots
    /// is sure to be open.
    /// </summary>
    public double WeightToFill(int recipient) => WeightToFillBefore(Dates, recipient);

    /// <summary>The same, for the dates before one.</summary>
    public double WeightToFillBefore(int end, int recipient)
    {
        var total = 0.0;
        for (var date = 0; date < end; date++)
        {
            var chance = Chance[At(date, recipient)];
            var weight = WeightToFill(date, recipient);
            total += chance == 1 || double.IsFinite(weight) ? chance * weight : 0;
        }

        return total;
    }

    /// <summary>The calendar as tomorrow sees it, after today has filled this book.</summary>
    public SlotCalendar After(SlotBook today)
    {
        double[] room = [.. today.Room, .. Room.AsSpan(today.Room.Length)];
        return this with { Days = Days - 1, Chance = Chance[Recipients..], Room = room[Recipients..], Spare = null };
    }
}
