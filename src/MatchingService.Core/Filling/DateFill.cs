namespace MatchingService.Core.Filling;

/// <summary>What is stored of one recipient's date.</summary>
/// <param name="Predicted">The slots that its invitations were first taken to fill.</param>
/// <param name="Booked">Its bookings that have no outcome yet.</param>
/// <param name="Credited">Those of all its bookings that an invitation is credited with, but for the cancelled.</param>
/// <param name="Unprompted">The others, where they arrived before the date.</param>
internal sealed record DateRecord(
    string Owner,
    DateOnly Date,
    double Predicted,
    int Booked,
    int Kept,
    int NoShows,
    int Credited,
    int Unprompted
);

/// <summary>
/// How full a date is. Room is in the unit of <see cref="Predicted"/>, which a notification's part never leaves, so
/// that stored sums and a day's calendar hold whatever is learnt later.
/// </summary>
internal readonly record struct DateFill
{
    /// <summary>Fewer answers than this teach too little, so they are never held back.</summary>
    private const double FirstWave = 4;

    /// <summary>A date of which nothing is known.</summary>
    public DateFill() { }

    public double Predicted { get; init; }

    /// <summary>Its live and kept bookings.</summary>
    public int Bookings { get; init; }

    /// <summary>The visits to expect.</summary>
    public double Expected { get; init; }

    /// <summary>The slots that bookings hold.</summary>
    public double Held { get; init; }

    /// <summary>The slots that unanswered invitations can still fill.</summary>
    public double Awaited { get; init; }

    /// <summary>The slots that donors are still likely to book without an invitation.</summary>
    public double Unprompted { get; init; }

    /// <summary>The slots that a new invitation really fills, for each that it is predicted to.</summary>
    public double Yield { get; init; } = 1;

    /// <summary>How many times keener than estimated donors may be, without today's run overfilling the date.</summary>
    public double Caution { get; init; } = 1;

    public double Filled => Held + Awaited;

    /// <summary>What the date can still take; 0 or less where it is full.</summary>
    public double Room(int slots) => (slots - Filled - Unprompted) / Yield;

    /// <summary>The part of that which today's run may use. Later runs have the rest, and know more.</summary>
    public double RoomToday(int slots)
    {
        var cautious = (((slots - Held - Unprompted) / Caution) - Awaited) / Yield;
        return Caution == 1 ? Room(slots) : Math.Min(Room(slots), Math.Max(cautious, (FirstWave - Filled) / Yield));
    }
}
