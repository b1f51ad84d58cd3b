namespace MatchingService.Storage.Records;

/// <summary>
/// A date that a calendar's event has or once had at a recipient. These rows let a later file move or delete the
/// event, and keep an older file from undoing that. What they add up to is in <see cref="AvailabilityDay"/>.
/// </summary>
internal sealed record EventDate
{
    /// <summary>A row is kept for this many days after its date, to tell which calendar a file belongs to.</summary>
    public const int KeptForDays = 366;

    public long Id { get; init; }

    public required string RecipientId { get; init; }

    public DateOnly Date { get; init; }

    /// <summary>When the event begins, on the region's clock.</summary>
    public TimeSpan StartsAt { get; init; }

    /// <summary>The event's UID, or a digest where it has none that can be stored.</summary>
    public required string Uid { get; init; }

    /// <summary>The date that this occurrence has by the rule of its series. Null for a single event.</summary>
    public DateOnly? Occurrence { get; init; }

    /// <summary>The same for the events that came in one file, and for those that came with them later.</summary>
    public Guid CalendarId { get; init; }

    public string? CalendarName { get; init; }

    /// <summary>Whether it came from the calendar of one place, whose UIDs may recur in that of another.</summary>
    public bool IsOfOnePlace { get; init; }

    /// <summary>The SEQUENCE of the event or its series. Null where only a change to it is known.</summary>
    public int? Sequence { get; init; }

    /// <summary>The SEQUENCE of the change to this occurrence, if there is one.</summary>
    public int? ChangeSequence { get; init; }

    /// <summary>The latest time at which the calendar said this.</summary>
    public DateTime? Stamp { get; init; }

    public EventState State { get; init; }

    /// <summary>Whether the event says that the place is closed.</summary>
    public bool IsClosure { get; init; }

    /// <summary>Whether a permanent site stays open without this session.</summary>
    public bool IsExtra { get; init; }

    public int? Slots { get; init; }

    /// <summary>Where the occurrence takes place now, however often it has moved.</summary>
    public string? MovedToRecipientId { get; init; }

    public DateOnly? MovedToDate { get; init; }
}

internal enum EventState
{
    Planned,
    Moved,
    Cancelled,

    /// <summary>The calendar no longer lists it.</summary>
    Deleted,
}
