using MatchingService.Core;
using MatchingService.Core.Planning.Priced.Dual;
using MatchingService.Core.Planning.Priced.Policies;
using MatchingService.Core.Planning.Problem;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Planning;

/// <summary>
/// Lets a very large region play one plan's prices for several days. Its plans read every donor, and its luck is slight.
/// Prices serve a sixth of the days that are left, so the later plans can still make up for their error.
/// </summary>
internal static class PriceHolding
{
    private const int LeastDonorsForEachSampled = 20;
    private const int DaysLeftForEachHeld = 6;
    private const double MostGrowth = 0.02;

    /// <summary>The stored plan, if its prices may serve today.</summary>
    public static ArmPlan? Restore(StoredPlan? stored, RegionDay day, int arm)
    {
        if (stored is not { Held: { } held, Prices: { } prices })
        {
            return null;
        }

        var stillHolds =
            HasOnlyPrices(day)
            && day.Date >= stored.Summary.From
            && day.Date <= held.Until
            && day.Date.AddDays(day.DaysLeft - 1) == stored.Summary.To
            && Math.Abs(day.DonorCount - held.Donors) <= MostGrowth * held.Donors
            && day.Values.All.SequenceEqual(held.Values)
            && PlanAssumptions.Hold(stored, day, arm)
            && AssumedAvailability.StillHolds(stored, day);
        var softmax = new SoftmaxParameters(prices, held.Scales, held.Sharpness);
        return stillHolds ? new ArmPlan(new HeldPricesPolicy(softmax), stored.Summary) { Stored = stored } : null;
    }

    /// <returns>Null where tomorrow must plan again.</returns>
    public static HeldPrices? Of(Plan plan, RegionDay day, int sampleDonors)
    {
        var days = day.DaysLeft / DaysLeftForEachHeld;
        var isVeryLarge = day.DonorCount >= (long)LeastDonorsForEachSampled * sampleDonors;
        return
            isVeryLarge
            && days > 1
            && HasOnlyPrices(day)
            && plan is { Policy: PricedPolicy { Softmax: var softmax }, Report.Status: not PlanStatus.Stopped }
            ? new(day.Date.AddDays(days - 1), softmax.Scales, softmax.Sharpness, day.DonorCount, [.. day.Values.All])
            : null;
    }

    // Slots, a limit, waiting and the need each have prices that belong to one day.
    private static bool HasOnlyPrices(RegionDay day) =>
        day.Region is { Timing: Timing.Fixed, DailyLimit: null, Volume: Volume.All } && !day.Visits.HasSlots;
}
