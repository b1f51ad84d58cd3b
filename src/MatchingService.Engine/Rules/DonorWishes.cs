using MatchingService.Core;
using MatchingService.Core.Graphs;

namespace MatchingService.Engine.Rules;

/// <summary>What a donor has asked for. Most have asked for nothing, and share <see cref="None"/>.</summary>
internal sealed record DonorWishes
{
    public static DonorWishes None { get; } = new();

    /// <summary>Their own gap between notifications.</summary>
    public int? K { get; init; }
    public double? RadiusKm { get; init; }
    public GeoPoint[] OtherPlaces { get; init; } = [];

    /// <summary>Null where they can give on every day.</summary>
    public Weekday[]? VisitWeekdays { get; init; }
    public bool UrgentAppeals { get; init; }

    public bool CanGiveOn(int dayNumber) => VisitWeekdays is null || VisitWeekdays.Contains(Weekdays.Of(dayNumber));
}
