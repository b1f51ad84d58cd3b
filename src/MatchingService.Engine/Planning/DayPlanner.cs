using MatchingService.Core.Learning;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;
using MatchingService.Engine.Snapshot;
using MatchingService.Scoring.Learning;
using MatchingService.Storage;

namespace MatchingService.Engine.Planning;

/// <summary>
/// Gives each arm its policy for today. Donors are read and scored at most once for all arms, and only if a plan needs
/// them.
/// </summary>
internal sealed class DayPlanner(MatchingDb db, EngineOptions options)
{
    /// <param name="asked">Null where all who are due take part.</param>
    public async Task<IReadOnlyList<ArmPlan>> PlanAsync(
        RegionDay day,
        AskedDonors? asked,
        CancellationToken cancellation
    )
    {
        var limits = options.PlanLimits(cancellation);
        var sample = new Lazy<Task<UpcomingDonors>>(() =>
            asked?.StandInsAsync(options.PlanSampleDonors, cancellation) ?? SampleAsync(day, cancellation)
        );
        var all = new Lazy<Task<UpcomingDonors?>>(() =>
            UpcomingDonors.AllAsync(db, day, day.DaysLeft, (long)options.MaxPlanEdgeDays * day.Arms.Count, cancellation)
        );

        var plans = new List<ArmPlan>();
        foreach (var (index, arm) in day.Arms.Index())
        {
            var spec = arm.Policy.ToSpec();
            plans.Add(
                spec switch
                {
                    { Name: PolicyName.Max } when ExploringMax(day) is { } exploring => new ArmPlan(exploring),
                    _ when spec.IsMyopic || day.DonorCount == 0 || day.Recipients.Length == 0 || asked?.Any == false =>
                        new ArmPlan(Planner.Myopic(spec)),
                    { Name: PolicyName.Priced } => await DailyPrices.PlanAsync(
                        db,
                        day,
                        index,
                        sample,
                        options.PlanSampleDonors,
                        limits
                    ),
                    _ when asked is not null => ArmPlan.Of(
                        Planner.Fallback(
                            spec,
                            "its program fixes a period's donors in advance, which volume: needed does not"
                        ),
                        spec.Gamma,
                        new UpcomingDonors(day, 1, []),
                        index
                    ),
                    _ => await PeriodProgram.RestoreAsync(db, day, index, cancellation)
                        ?? await PeriodProgram.SolveAsync(db, day, (await all.Value)?.InArm(index), index, limits),
                }
            );
        }

        return plans;
    }

    // An experiment measures its policies as they are named.
    private ExploringMax? ExploringMax(RegionDay day) =>
        day.Experiment is null && day.ArmModels.Learnt is { } learnt
            ? SiteExploration.Policy(learnt.Effects, day.RecipientFacts, (ulong)options.Seed, day.Date.DayNumber)
            : null;

    private async Task<UpcomingDonors> SampleAsync(RegionDay day, CancellationToken cancellation)
    {
        var usual = await Take(options.PlanSampleDonors);
        var growth = SampleRates.GrowthFor(usual);
        return growth > 1 ? await Take(int.CreateSaturating(growth * options.PlanSampleDonors)) : usual;

        Task<UpcomingDonors> Take(int size) =>
            UpcomingDonors.SampleAsync(db, day, day.DaysLeft, size, options.Seed, cancellation);
    }
}
