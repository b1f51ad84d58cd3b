using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;

namespace MatchingService.Simulation.Synthetic;

/// <summary>A region's settings of need, for a city or for the user's own places.</summary>
/// <param name="Slots">Of every recipient on every date; null for no limit.</param>
/// <param name="StockDays">Days of stock by blood group. A group that is left out has the value 1.</param>
internal sealed record NeedOptions(
    int VisitDays,
    double? Slots,
    double ShowRate,
    int? DailyLimit,
    IReadOnlyDictionary<BloodGroup, double> StockDays,
    double TargetStockDays
)
{
    /// <returns>Null where there is no stock.</returns>
    public DonorValue[]? ValuesOf(IReadOnlyList<DonorSite> donors) =>
        StockDays.Count == 0 ? null : [.. donors.Select(ValueOf)];

    /// <param name="chance">That each recipient is open, at [date × recipients + recipient].</param>
    public SlotCalendar CalendarOf(int days, double[] chance) =>
        new()
        {
            Recipients = chance.Length / (days + VisitDays - 1),
            Days = days,
            VisitDays = VisitDays,
            ShowRate = ShowRate,
            Chance = chance,
            Room = Array.ConvertAll(chance, _ => Slots ?? double.PositiveInfinity),
        };

    private double ValueOf(DonorSite donor) =>
        donor.BloodType is { } group && StockDays.TryGetValue(group, out var days)
            ? StockValue.Of(days, TargetStockDays)
            : 1;
}
