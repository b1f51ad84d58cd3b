using MatchingService.Api.Http;
using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Stock;

/// <summary>The stock of one blood group.</summary>
/// <example>{"bloodType": "O-", "days": 2}</example>
[ReadBackAs(typeof(StockView))]
internal record StockBody
{
    public required BloodGroup BloodType { get; init; }

    /// <summary>How many days it will last.</summary>
    public required double Days { get; init; }

    public StockLevel ToLevel(string regionId, DateOnly today) =>
        new()
        {
            RegionId = regionId,
            BloodType = BloodType,
            Days = Days,
            ReportedOn = today,
        };
}

/// <summary>The stock of one blood group, and what follows from it today.</summary>
internal sealed record StockView : StockBody
{
    /// <summary><c>targetStockDays</c> over <c>days</c>, kept within 0.5 and 4. It is 1 once stale.</summary>
    public required double Value { get; init; }
    public required DateOnly ReportedOn { get; init; }

    /// <summary>Whether it is more than seven days old, and so ignored.</summary>
    public required bool Stale { get; init; }

    public static StockView Of(StockLevel level, Region region, DateOnly today) =>
        new()
        {
            BloodType = level.BloodType,
            Days = level.Days,
            Value = level.ValueOn(today, region),
            ReportedOn = level.ReportedOn,
            Stale = level.IsStaleOn(today),
        };
}
