using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;

namespace MatchingService.Engine.Planning;

/// <summary>
/// Gives <c>priced</c> its prices for a day. A new plan has the ledger as its head start, and the last prices as its
/// first guess.
/// </summary>
internal static class DailyPrices
{
    /// <param name="sample">The whole region's. It is not read where the last prices still serve.</param>
    /// <param name="sampleDonors">The size of a sample.</param>
    public static async Task<ArmPlan> PlanAsync(
        MatchingDb db,
        RegionDay day,
        int arm,
        Lazy<Task<UpcomingDonors>> sample,
        int sampleDonors,
        PlanOptions limits
    )
    {
        var name = day.Arms[arm].Name;
        var last = await PlanStore.FindAsync(db, day.Region.Id, day.Experiment?.Id, name, limits.Cancellation);
        if (PriceHolding.Restore(last, day, arm) is { } held)
        {
            return held;
        }

        if (last?.PricesByRecipient() is { } byId)
        {
            limits = limits with
            {
                WarmPrices = Array.ConvertAll(day.Recipients, recipient => byId.GetValueOrDefault(recipient.Id, 1)),
            };
        }

        var donors = (await sample.Value).InArm(arm);
        var period = await HeadStart.ProblemAsync(db, donors, name, limits.Cancellation);
        var problem = donors.HoldAllOfToday
            ? period.WithRoundingMargins()
            : period.WithMargins(day.DonorCount, day.Region.PeriodDays, sampleDonors);
        var spec = day.Arms[arm].Policy.ToSpec();
        var plan = Planner.Plan(spec, problem, limits);
        var isSampled = !donors.HoldAllOfToday && SampleRates.BaseRate(day, day.Region.PeriodDays, sampleDonors) < 1;
        return ArmPlan.Of(
            plan,
            isSampled ? SamplingMargin.Aim(spec, problem) : spec.Gamma,
            donors,
            arm,
            PriceHolding.Of(plan, day, sampleDonors)
        );
    }
}
