using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Supply;

/// <summary>The flows and holidays of one region that a forecast reads.</summary>
internal sealed class StoredFlows(List<Flow> flows, Dictionary<DateOnly, string?> holidays, DateOnly today)
{
    public IReadOnlyDictionary<DateOnly, string?> Holidays => holidays;

    public static async Task<StoredFlows> ReadAsync(
        MatchingDb db,
        Region region,
        DateOnly today,
        CancellationToken cancellation
    )
    {
        var first = today.AddDays(-FlowHistory.ReadDays);
        var flows = await db
            .Flows.AsNoTracking()
            .Where(flow => flow.RegionId == region.Id && flow.Date >= first)
            .ToListAsync(cancellation);
        var holidays = await db
            .Holidays.Where(holiday => holiday.RegionId == region.Id)
            .Select(holiday => new { holiday.Date, holiday.Name })
            .ToDictionaryAsync(holiday => holiday.Date, holiday => holiday.Name, cancellation);
        return new(flows, holidays, today);
    }

    public FlowHistory Of(Product product, Func<Flow, double?> units) =>
        new(
            flows
                .Where(flow => flow.Product == product && units(flow) is not null)
                .Select(flow => new FlowCount(flow.Date, flow.BloodType, units(flow)!.Value)),
            today,
            holidays
        );
}
