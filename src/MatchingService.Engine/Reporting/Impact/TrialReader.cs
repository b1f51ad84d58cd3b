using MatchingService.Core.Impact;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Impact;

/// <summary>A trial's counts, with the dates to judge them on.</summary>
/// <param name="Fault">Set where the donations of those dates are not all known.</param>
/// <param name="LateFrom">Set where the latest days were left out, since their donations are still arriving.</param>
internal sealed record TrialData(TrialCounts Counts, TrialDays Days, Effect? Fault, DateOnly? LateFrom);

internal sealed class TrialReader(MatchingDb db, RecentCounts recent, ServiceClock clock)
{
    /// <param name="experimentId">Empty for the holdout.</param>
    /// <param name="days">Where they reach today, they end on the last day whose donations have arrived.</param>
    public async Task<TrialData> ReadAsync(
        Region region,
        string experimentId,
        TrialDays days,
        CancellationToken cancellation
    )
    {
        var keptFrom = await db.Installation.Select(row => row.DonationsKeptFrom).SingleAsync(cancellation);
        var trial = new Trial(region.Id, experimentId, days.Start, keptFrom ?? DateOnly.MinValue);
        var counts = await recent.ReadAsync(db, trial, await clock.NowAsync(cancellation), cancellation);
        var today = region.DateAt(counts.CountedAt);
        var openDates = await db
            .GroupTallies.Where(tally => tally.RegionId == region.Id && tally.Notifications > 0)
            .Select(tally => tally.Date)
            .Except(db.Holidays.Where(holiday => holiday.RegionId == region.Id).Select(holiday => holiday.Date))
            .ToHashSetAsync(cancellation);

        DateOnly? lateFrom = null;
        if (days.To >= today && days.From <= today)
        {
            days = days with { To = today };
            lateFrom = new DonationLog(counts.Days, days, openDates).LateFrom(today);
            days = days with { To = lateFrom?.AddDays(-1) ?? today };
        }

        var fault =
            days.From < keptFrom
                ? $"retention has removed the donations before {keptFrom:O}. Ask for later dates."
                : new DonationLog(counts.Days, days, openDates).Fault(today);
        return new(counts, days, fault is null ? null : Effect.None(fault), lateFrom);
    }
}
