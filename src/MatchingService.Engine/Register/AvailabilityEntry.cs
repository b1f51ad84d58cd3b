using System.Text.Json.Serialization;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Register;

/// <summary>One recipient's availability on a date, or on each date of a range.</summary>
internal sealed record AvailabilityEntry
{
    /// <example>2030-03-01</example>
    public required DateOnly Date { get; init; }

    /// <summary>The entry holds for each date from <c>date</c> to this one. Answers list each date by itself.</summary>
    /// <example>2030-03-01</example>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateOnly? Until { get; init; }

    /// <summary>The forecast: the chance of being open. Plans use it.</summary>
    /// <example>0.9</example>
    public double? Probability { get; init; }

    /// <summary>The realization: whether it really is open. It decides the day's run.</summary>
    public bool? Available { get; init; }

    /// <summary>
    /// How many visits our notifications may fill. It beats the recipient's own, and 0 is closed.
    /// </summary>
    /// <example>60</example>
    public int? Slots { get; init; }

    /// <summary>The date's opening hours, as a message words them. They beat the recipient's own.</summary>
    /// <example>10:00 to 14:00</example>
    public string? Hours { get; init; }

    /// <summary>On a closed date: where it takes place instead. It is replaced whole, and goes when the date reopens.</summary>
    public MovedTo? MovedTo { get; init; }

    public Period Range() => new(Date, Until ?? Date);

    public static AvailabilityEntry Of(AvailabilityDay day) =>
        new()
        {
            Date = day.Date,
            Probability = day.Probability,
            Available = day.Available,
            Slots = day.Slots,
            Hours = day.Hours,
            MovedTo = day.MovedToDate is null
                ? null
                : new() { RecipientId = day.MovedToRecipientId, Date = day.MovedToDate },
        };
}
