using MatchingService.Core.Planners;
using MatchingService.Core.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;

namespace MatchingService.Engine.Planning;

/// <summary>
/// The paper's programs are solved once and kept, until the period ends or the settings, the model or the recipients
/// change.
/// </summary>
internal static class PeriodProgram
{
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
            || stored.Fingerprint != PlanStore.Fingerprint(day, arm)
            || day.Date < stored.Summary.From
            || day.Date > stored.Summary.To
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
    public static ArmPlan Solve(RegionDay day, UpcomingDonors? donors, int arm, PlanOptions limits)
    {
        var spec = day.Arms[arm].Policy.ToSpec();
        if (donors is null)
        {
            var fallback = Planner.Fallback(spec, $"the graph is past the limit of {limits.MaxEdgeDays:N0} edge-days");
            return ArmPlan.Of(fallback, spec.Gamma, new UpcomingDonors(day, 1, []), arm);
        }

        var plan = Planner.Plan(spec, donors.ToProblem(), limits);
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
}
