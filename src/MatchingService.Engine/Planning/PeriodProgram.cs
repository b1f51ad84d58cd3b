using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;

namespace MatchingService.Engine.Planning;

/// <summary>
/// The paper's programs are solved once and kept, until the period ends or the settings, the model, the recipients or
/// their open days change.
/// </summary>
internal static class PeriodProgram
{
    // The share of its pre-matches that a plan must keep when it makes up for earlier days.
    private const double LeastKept = 0.95;

    /// <returns>The stored plan; null where there is none that still holds.</returns>
    public static async Task<ArmPlan?> RestoreAsync(
        MatchingDb db,
        RegionDay day,
        int arm,
        CancellationToken cancellation
    )
    {
        var stored = await PlanStore.FindAsync(db, day.Region.Id, day.Experiment?.Id, day.Arms[arm].Name, cancellation);
        if (
            stored is null
            || !PlanAssumptions.Hold(stored, day, arm)
            || day.Date < stored.Summary.From
            || day.Date > stored.Summary.To
            || stored.Summary.Objective == 0
            || !AssumedAvailability.StillHolds(stored, day)
        )
        {
            return null;
        }

        var donors = await db
            .PlannedDonors.AsNoTracking()
            .Where(donor => donor.PlanId == stored.Id)
            .ToListAsync(cancellation);
        return new ArmPlan(Planner.Restore(day.Arms[arm].Policy.ToSpec(), PlanStore.ToTable(donors)), stored.Summary)
        {
            Day = day.Date.DayNumber - stored.Summary.From.DayNumber,
            DonorIndex = donors.Index().ToDictionary(entry => entry.Item.DonorId, entry => entry.Index),
            Stored = stored,
        };
    }

    /// <param name="donors">Null where they were too many to read.</param>
    public static async Task<ArmPlan> SolveAsync(
        MatchingDb db,
        RegionDay day,
        UpcomingDonors? donors,
        int arm,
        PlanOptions limits
    )
    {
        var spec = day.Arms[arm].Policy.ToSpec();
        if (donors is null)
        {
            var fallback = Planner.Fallback(spec, $"the graph is past the limit of {limits.MaxEdgeDays:N0} edge-days");
            return ArmPlan.Of(fallback, spec.Gamma, new UpcomingDonors(day, 1, []), arm);
        }

        var ahead = donors.ToProblem();
        var plan = Planner.Plan(spec, ahead, limits);
        if (
            plan.Report is { Status: not PlanStatus.Fallback, Objective: 0 }
            && ahead.Normalization.Any(owed => owed > 0)
        )
        {
            plan = Planner.Fallback(spec, "its program would notify nobody");
        }

        if (plan.PreMatches is not null && day.Date > day.Region.PeriodOf(day.Date).From)
        {
            var period = await HeadStart.ProblemAsync(db, donors, day.Arms[arm].Name, limits.Cancellation);
            plan = MakeUpForEarlierDays(plan, spec, period, limits);
        }

        var played = ArmPlan.Of(plan, spec.Gamma, donors, arm);
        return played.Stored is not { } stored || plan.PreMatches is not { } table
            ? played
            : played with
            {
                DonorIndex = donors.Donors.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index),
                NewDonors =
                [
                    .. donors.Donors.Select(
                        (donor, index) => PlanStore.ToRow(stored.Id, donor.Id, table.Of(index).ToArray())
                    ),
                ],
            };
    }

    // A plan may leave a recipient's share for its last days, so the plan that replaces it must count what was given so
    // far. That may send donors elsewhere. It must not keep them at home because one recipient cannot catch up.
    private static Plan MakeUpForEarlierDays(Plan fresh, PolicySpec spec, MatchingProblem period, PlanOptions limits)
    {
        if (period.HeadStart?.Any(weight => weight > 0) != true)
        {
            return fresh;
        }

        var report = fresh.Report!;
        var timeLeft = limits.TimeLimit - TimeSpan.FromSeconds(report.Seconds);
        var whole = Planner.Plan(spec, period, limits with { TimeLimit = timeLeft });
        if (whole.PreMatches?.Total >= LeastKept * fresh.PreMatches!.Total)
        {
            return whole with { Report = whole.Report! with { Seconds = report.Seconds + whole.Report.Seconds } };
        }

        const string Warning =
            "The plan is fair over its own days, and does not make up for the period's earlier ones.";
        return fresh with { Report = report with { Warnings = [.. report.Warnings, Warning] } };
    }
}
