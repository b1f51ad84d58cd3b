using MatchingService.Storage.Records;

namespace MatchingService.Engine.Register;

/// <summary>One recipient's availability on one day.</summary>
internal sealed record AvailabilityEntry
{
    /// <example>2030-03-01</example>
    public required DateOnly Date { get; init; }

    /// <summary>The forecast: the chance of being open. Plans use it.</summary>
    /// <example>0.9</example>
    public double? Probability { get; init; }

    /// <summary>The realization: whether it really is open. It decides the day's run.</summary>
    public bool? Available { get; init; }

    public static AvailabilityEntry Of(AvailabilityDay day) =>
        new()
        {
            Date = day.Date,
            Probability = day.Probability,
            Available = day.Available,
        };
}
