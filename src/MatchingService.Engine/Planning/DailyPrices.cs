using MatchingService.Core.Planners;
using MatchingService.Core.Planning;
using MatchingService.Storage;

namespace MatchingService.Engine.Planning;

/// <summary>
/// Plans <c>priced</c> anew each day, with the ledger as its head start and yesterday's prices as its first guess.
/// </summary>
internal static class DailyPrices
{
    /// <param name="sampleDonors">The size of a sample.</param>
    public static async Task<ArmPlan> PlanAsync(
        MatchingDb db,
        UpcomingDonors donors,
        int arm,
        int sampleDonors,
        PlanOptions limits
    )
    {
        var day = donors.Day;
        var name = donors.Day.Arms[arm].Name;
        var spec = donors.Day.Arms[arm].Policy.ToSpec();
        var problem = await HeadStart.ProblemAsync(db, donors, name, limits.Cancellation);
        if (
            await PlanStore.PricesAsync(db, day.Region.Id, day.Experiment?.Id, name, limits.Cancellation) is
            { Count: > 0 } yesterday
        )
        {
            limits = limits with
            {
                WarmPrices = Array.ConvertAll(day.Recipients, recipient =>
                    yesterday.GetValueOrDefault(recipient.Id, 1)
                ),
            };
        }

        // The last days of a sampled period may fit whole. They keep their margins, which the draws still need.
        if (SampleRates.BaseRate(day, day.Region.PeriodDays, sampleDonors) < 1)
        {
            problem = problem with { Margin = SamplingMargin.Of(problem, day.Region) };
        }

        return ArmPlan.Of(Planner.Plan(spec, problem, limits), SamplingMargin.Aim(spec, problem), donors, arm);
    }
}
