using MatchingService.Api.Metrics;
using MatchingService.Core.Planning;

namespace MatchingService.Api.Planning;

/// <summary>Plans <c>priced</c> anew each day, with the ledger as its head start and yesterday's prices as its first guess.</summary>
internal static class DailyPrices
{
    public static async Task<ArmPlan> PlanAsync(MatchingDb db, UpcomingDonors donors, int arm, PlanOptions limits)
    {
        var (day, name, spec) = (donors.Day, donors.Day.Arms[arm].Name, donors.Day.Arms[arm].Policy.ToSpec());
        var problem = await WithHeadStartAsync(db, donors, name, limits.Cancellation);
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

    private static async Task<MatchingProblem> WithHeadStartAsync(
        MatchingDb db,
        UpcomingDonors donors,
        string arm,
        CancellationToken cancellation
    )
    {
        var day = donors.Day;
        var past = await db.LedgerOf(day.Region.Id, day.Region.PeriodOf(day.Date).From, day.Date.AddDays(-1))
            .Where(entry =>
                day.Experiment == null || (entry.Run.ExperimentId == day.Experiment.Id && entry.Row.Arm == arm)
            )
            .GroupBy(entry => entry.Row.RecipientId, entry => entry.Row)
            .Select(rows => new
            {
                rows.Key,
                Weight = rows.Sum(row => row.Weight),
                Rand = rows.Sum(row => row.RandWeight),
            })
            .ToDictionaryAsync(total => total.Key, total => (total.Weight, total.Rand), cancellation);
        var owedSoFar = day.Recipients.Select(recipient =>
            past.GetValueOrDefault(recipient.Id).Rand * recipient.Priority
        );
        var ahead = donors.ToProblem();
        return ahead with
        {
            HeadStart = Array.ConvertAll(day.Recipients, recipient => past.GetValueOrDefault(recipient.Id).Weight),
            Normalization = [.. ahead.Normalization.Zip(owedSoFar, (toCome, soFar) => toCome + soFar)],
        };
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
