namespace MatchingService.Storage.Records;

/// <summary>What is known of one recipient on one day: the forecast p, the realization p̂, and its slots.</summary>
internal sealed class AvailabilityDay
{
    /// <summary>The most dates that one entry with <c>until</c> may cover: two years.</summary>
    public const int MaxRangeDays = 731;

    public required string RecipientId { get; init; }

    public DateOnly Date { get; init; }

    public double? Probability { get; init; }

    public bool? Available { get; init; }

    /// <summary>Beats <see cref="Recipient.Slots"/> on this date.</summary>
    public int? Slots { get; init; }

    /// <summary>Who gave <see cref="Available"/>. Null where that is not known.</summary>
    public Source? SetBy { get; init; }

    /// <summary>The slots that a calendar's replaced. They come back when its events are gone.</summary>
    public int? OwnSlots { get; init; }

    /// <summary>Beats <see cref="Recipient.Hours"/> on this date.</summary>
    public string? Hours { get; init; }

    /// <summary>Where a closed date takes place instead. Both are set, or neither.</summary>
    public string? MovedToRecipientId { get; init; }
    public DateOnly? MovedToDate { get; init; }
}
