namespace MatchingService.Core.Filling;

/// <summary>What is stored of one recipient's date.</summary>
/// <param name="Predicted">The slots that its invitations were first taken to fill.</param>
/// <param name="Booked">Its bookings that have no outcome yet.</param>
/// <param name="Answers">Those of all its bookings that an invitation is credited with.</param>
/// <param name="Credited">The same, but for the cancelled.</param>
/// <param name="Unprompted">The others that stand, where they arrived before the date.</param>
internal sealed record DateRecord(
    string Owner,
    DateOnly Date,
    double Predicted,
    int Booked,
    int Kept,
    int NoShows,
    int Answers,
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

    /// <summary>The held slots that cancellations are likely to free.</summary>
    public double Lapsing { get; init; }

    /// <summary>The slots that donors are still likely to book without an invitation.</summary>
    public double Unprompted { get; init; }

    /// <summary>The slots that a new invitation really fills, for each that it is predicted to.</summary>
    public double Yield { get; init; } = 1;

    /// <summary>How many times keener than estimated donors may be, without today's run overfilling the date.</summary>
    public double Caution { get; init; } = 1;

    /// <summary>The answers to come first make up for the cancellations to come.</summary>
    public double Filled => Held + Math.Max(0, Awaited - Lapsing);

    /// <summary>Until it is booked out, its predicted parts may add up to this, plus its slots over its yield.</summary>
    public double LimitOffset => Predicted + ((Lapsing - Held - Unprompted - Awaited) / Yield);

    /// <summary>What the date can still take; 0 or less where it is full.</summary>
    public double Room(int slots) => (Free(slots) - Awaited) / Yield;

    /// <summary>The part of that which today's run may use. Later runs have the rest, and know more.</summary>
    public double RoomToday(int slots)
    {
        var cautious = ((Free(slots) / Caution) - Awaited) / Yield;
        return Caution == 1 ? Room(slots) : Math.Min(Room(slots), Math.Max(cautious, (FirstWave - Filled) / Yield));
    }

    // Nobody is invited to a date that is booked out, in the hope of a cancellation.
    private double Free(int slots) => slots - Held - Unprompted + (Held < slots ? Lapsing : 0);
}
