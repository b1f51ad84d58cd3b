using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Appeals;

/// <summary>
/// Finds the donors that an appeal still lacks, and stores nothing. It reads the donors in range once, and those
/// further out only where these are too few.
/// </summary>
internal sealed class AppealSearch(MatchingDb db, AppealDay appeal, AppealState before)
{
    private static readonly double[] WiderFactors = [1.5, 2, 4];

    private readonly int[] skipped = new int[Enum.GetValues<SkipReason>().Length];
    private int unknownGroup;

    private double WeightWanted => Math.Min(before.Shortfall, appeal.WeightToFill);

    private int MostWanted => Math.Max(0, (appeal.Appeal.MaxNotifications ?? int.MaxValue) - before.Notified);

    public async Task<AppealMatch> RunAsync(CancellationToken cancellation)
    {
        var model = appeal.Day.Model.Model;
        var fastPathWarning = model.FastPathWarning;
        var best = new BestDonors(WeightWanted, MostWanted);
        var inRange = NearbyDonors.InRangeAsync(db, appeal, cancellation);
        await JudgeAsync(inRange, appeal.RadiusKm, block => Add(block, best), cancellation);

        // Blocks scored before the fast path was found wrong cannot be trusted. The model has turned it off by now.
        if (model.FastPathWarning != fastPathWarning)
        {
            return await new AppealSearch(db, appeal, before).RunAsync(cancellation);
        }

        var chosen = best.BestFirst();
        var weight = chosen.Sum(candidate => candidate.Weight);
        var limit = LimitOn(chosen.Count, weight);
        var left = best.Offered - chosen.Count;
        skipped[(int)SkipReason.NoRecipientInRange] = Math.Max(0, appeal.Day.DonorCount - skipped.Sum() - best.Offered);
        skipped[(int)SkipReason.Full] = limit == AppealLimit.Slots ? left : 0;
        var unknown = best.Offered == 0 ? await AppealCategories.WarningsAsync(db, appeal.Appeal, cancellation) : [];
        var findings = new AppealFindings
        {
            Skipped = SkipCounts.Of(skipped),
            Spare = limit == AppealLimit.Slots ? 0 : left,
            LimitedBy = limit,
            Wider = limit == AppealLimit.Donors ? await WiderAsync(chosen.Count, weight, cancellation) : [],
            Warnings = [.. unknown, .. Warnings()],
        };
        return new AppealMatch(appeal, chosen, findings);
    }

    private void Add(AppealBlock block, BestDonors best)
    {
        block.OfferTo(best.Offer);
        unknownGroup += block.UnknownGroup;
        for (var reason = 0; reason < skipped.Length; reason++)
        {
            skipped[reason] += block.Skipped[reason];
        }
    }

    private double ShortfallAfter(double weight) =>
        AppealState.ShortfallOf(appeal.Appeal.Actions, before.Expected + weight);

    private AppealLimit? LimitOn(int chosen, double weight) =>
        ShortfallAfter(weight) == 0 ? null
        : weight >= appeal.WeightToFill - AppealState.LeastActions ? AppealLimit.Slots
        : chosen >= MostWanted ? AppealLimit.MaxNotifications
        : AppealLimit.Donors;

    /// <summary>What each wider radius would add, once the chosen have been notified.</summary>
    private async Task<List<WiderRadius>> WiderAsync(int chosen, double weight, CancellationToken cancellation)
    {
        var radii = WiderFactors
            .Select(factor => Math.Min(factor * appeal.RadiusKm, Region.MaxRadiusKm))
            .Distinct()
            .ToList();
        var best = radii.ConvertAll(_ => new BestDonors(WeightWanted - weight, MostWanted - chosen));
        void Offer(in DonorRow donor, double donorWeight, double distanceKm)
        {
            for (var step = 0; step < radii.Count; step++)
            {
                if (distanceKm > appeal.RadiusKm && distanceKm <= radii[step])
                {
                    best[step].Offer(donor, donorWeight, distanceKm);
                }
            }
        }

        var further = NearbyDonors.WithinAsync(db, appeal, radii[^1], cancellation);
        await JudgeAsync(further, radii[^1], block => block.OfferTo(Offer), cancellation);
        return [.. radii.Zip(best, (radiusKm, donors) => Describe(radiusKm, donors.BestFirst(), weight))];
    }

    private WiderRadius Describe(double radiusKm, List<AppealCandidate> added, double weightInRange)
    {
        var weight = added.Sum(candidate => candidate.Weight);
        return new WiderRadius(radiusKm, added.Count, weight, ShortfallAfter(weightInRange + weight));
    }

    /// <param name="take">Gets one block at a time.</param>
    private Task JudgeAsync(
        IAsyncEnumerable<DonorRow[]> blocks,
        double radiusKm,
        Action<AppealBlock> take,
        CancellationToken cancellation
    ) => Parallel.ForEachAsync(blocks, cancellation, (donors, _) =>
        {
            var block = new AppealBlock(appeal, donors, radiusKm);
            lock (skipped)
            {
                take(block);
            }

            return ValueTask.CompletedTask;
        });

    private IEnumerable<string> Warnings()
    {
        var active = appeal.Day.Model;
        if (unknownGroup > 0)
        {
            yield return $"Donors in range who were left out for an unknown blood group: {unknownGroup}. "
                + "An appeal without bloodTypes asks them.";
        }

        if (skipped[(int)SkipReason.Unscored] > 0)
        {
            yield return $"Model '{active.Id}' gives no probability for some donors, who were left out.";
        }

        if (active.Model.Defect is { } defect)
        {
            yield return $"The weights of model '{active.Id}' cannot be trusted. {defect}";
        }
    }
}
