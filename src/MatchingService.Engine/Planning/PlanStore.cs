using MatchingService.Core.Policies;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Planning;

internal static class PlanStore
{
    /// <summary>The latest prices by recipient; empty unless the arm last played <c>priced</c>.</summary>
    public static async Task<Dictionary<string, double>> PricesAsync(
        MatchingDb db,
        string regionId,
        string? experimentId,
        string arm,
        CancellationToken cancellation
    ) => (await FindAsync(db, regionId, experimentId, arm, cancellation))?.PricesByRecipient() ?? [];

    /// <summary>The latest prices of dates with slots; empty unless the arm last played <c>priced</c>.</summary>
    public static async Task<IReadOnlyList<SlotPrice>> SlotPricesAsync(
        MatchingDb db,
        string regionId,
        string? experimentId,
        string arm,
        CancellationToken cancellation
    ) => (await FindAsync(db, regionId, experimentId, arm, cancellation))?.SlotPrices ?? [];

    public static Task<StoredPlan?> FindAsync(
        MatchingDb db,
        string regionId,
        string? experimentId,
        string arm,
        CancellationToken cancellation
    ) =>
        db
            .Plans.AsNoTracking()
            .SingleOrDefaultAsync(
                plan => plan.RegionId == regionId && plan.ExperimentId == experimentId && plan.Arm == arm,
                cancellation
            );

    public static PlannedDonor ToRow(Guid planId, string donorId, PreMatch[] preMatches) =>
        new()
        {
            PlanId = planId,
            DonorId = donorId,
            Days = Array.ConvertAll(preMatches, preMatch => preMatch.Day),
            Recipients = Array.ConvertAll(preMatches, preMatch => preMatch.Recipient),
            Probabilities = Array.ConvertAll(preMatches, preMatch => preMatch.Probability),
        };

    public static PreMatchTable ToTable(IEnumerable<PlannedDonor> donors) =>
        new([
            .. donors.Select(donor =>
                donor
                    .Days.Select((day, at) => new PreMatch(day, donor.Recipients[at], donor.Probabilities[at]))
                    .ToArray()
            ),
        ]);

    /// <summary>
    /// Keeps the plans that were played today, and no others of the region. Runs in the caller's transaction.
    /// </summary>
    public static async Task ReplaceAsync(
        MatchingDb db,
        string regionId,
        IReadOnlyList<ArmPlan> plans,
        CancellationToken cancellation
    )
    {
        var played = plans.Select(plan => plan.Stored).OfType<StoredPlan>().ToList();
        var ids = played.ConvertAll(plan => plan.Id);
        await db
            .Plans.Where(plan => plan.RegionId == regionId && !ids.Contains(plan.Id))
            .ExecuteDeleteAsync(cancellation);
        var kept = await db
            .Plans.Where(plan => plan.RegionId == regionId)
            .Select(plan => plan.Id)
            .ToListAsync(cancellation);
        db.AddRange(played.Where(plan => !kept.Contains(plan.Id)));
        await db.SaveChangesAsync(cancellation);
        if (plans.All(plan => plan.NewDonors.Count == 0))
        {
            return;
        }

        using (
            var copy = db.Connection()
                .BeginBinaryImport(
                    "COPY planned_donors (plan_id, donor_id, days, recipients, "
                        + "probabilities) FROM STDIN (FORMAT BINARY)"
                )
        )
        {
            foreach (var donor in plans.SelectMany(plan => plan.NewDonors))
            {
                copy.WriteRow(donor.PlanId, donor.DonorId, donor.Days, donor.Recipients, donor.Probabilities);
            }

            copy.Complete();
        }

        // Donors who were erased while the plan was being made.
        await db
            .PlannedDonors.Where(planned =>
                ids.Contains(planned.PlanId) && !db.Donors.Any(donor => donor.Id == planned.DonorId)
            )
            .ExecuteDeleteAsync(cancellation);
    }
}
