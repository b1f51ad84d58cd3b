using MatchingService.Core.Planners;
using MatchingService.Core.Planning;
using MatchingService.Storage;

namespace MatchingService.Engine.Planning;

/// <summary>
/// Plans <c>priced</c> anew each day, with the ledger as its head start and yesterday's prices as its first guess.
/// </summary>
internal static class DailyPrices
{
    public static async Task<ArmPlan> PlanAsync(MatchingDb db, UpcomingDonors donors, int arm, PlanOptions limits)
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

        var aim = AllowForSampling(spec.Gamma, donors);
        var plan = Planner.Plan(spec with { Gamma = aim }, problem, limits);
        if (plan.Report is { Status: PlanStatus.Unreachable, WorstViolation: var miss } && miss < aim - spec.Gamma)
        {
            // The allowance is being used up, as it is meant to be. That is no cause for a warning.
            aim = Math.Max(spec.Gamma, Math.Round(aim - miss - 0.005, 3));
            plan = Planner.Plan(spec with { Gamma = aim }, problem, limits);
        }

        return ArmPlan.Of(plan, aim, donors, arm);
    }

    // Prices fitted to n donors a recipient miss a day's share by about 1/√n, and nothing corrects the last day's miss.
    // The worst of hundreds of recipients, at each edge of the band, is off by about five such errors.
    private static double AllowForSampling(double gamma, UpcomingDonors donors)
    {
        if (!donors.Sampled)
        {
            return gamma;
        }

        var missOfPeriod =
            Math.Sqrt((double)donors.Day.Recipients.Length / donors.Donors.Count) / donors.Day.Region.PeriodDays;
        return Math.Max(gamma, Math.Round(gamma + Math.Min(10 * gamma * missOfPeriod, (1 - gamma) / 2), 3));
    }
}
