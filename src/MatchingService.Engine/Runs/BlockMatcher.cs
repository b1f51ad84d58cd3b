using System.Runtime.InteropServices;
using MatchingService.Core;
using MatchingService.Core.Policies;
using MatchingService.Engine.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Scoring.Features;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Makes today's choice for each donor of a block. It touches no database, and blocks can run side by side.
/// </summary>
internal sealed class BlockMatcher(RegionDay day, IReadOnlyList<ArmPlan> plans, long seed)
{
    public DayOutcome Match(DonorRow[] block)
    {
        var outcome = new DayOutcome(day);
        var donors = new List<DonorRow>(block.Length);
        foreach (var donor in block)
        {
            var reason = donor.WhyNotDue(day.Region, day.Date);
            if (reason is not null)
            {
                outcome.Skipped[(int)reason]++;
            }

            if (reason is null || IsRandDay(donor))
            {
                donors.Add(donor);
            }
        }

        using var edges = new EdgeBlock(day, CollectionsMarshal.AsSpan(donors));
        outcome.Unscored.Add(edges);
        for (var index = 0; index < donors.Count; index++)
        {
            MatchDonor(donors[index], edges, index, outcome);
        }

        return outcome;
    }

    private bool IsRandDay(in DonorRow donor) => donor.NextRandDay(day.Region, day.Date) == day.Date;

    private void MatchDonor(in DonorRow donor, EdgeBlock edges, int index, DayOutcome outcome)
    {
        var arm = day.ArmOf(donor.Id);
        var plan = plans[arm];
        var today = new DonorDay(
            plan.IndexOf(donor.Id),
            plan.Day,
            edges.Recipients(index),
            edges.Weights(index),
            day.Open
        );
        var open = today.CountOpen();
        var baseline = open > 0 ? AddBaseline(donor, today, open, arm, outcome) : default;
        if (donor.WhyNotDue(day.Region, day.Date) is not null)
        {
            return;
        }

        outcome.Reach.Add(donor.Location, edges.AnyInRange(index));
        var draws = new Draws((ulong)seed, Draws.Hash(donor.Id), day.Date.DayNumber);
        var choice = open > 0 ? plan.Policy.Choose(today, ref draws) : Choice.None;
        if (!choice.IsMatch)
        {
            var lostEdges = open == 0 && edges.Unscored(index).Count > 0;
            var reason = lostEdges ? SkipReason.Unscored : WhyUnmatched(edges.AnyInRange(index), today.Degree, open);
            outcome.Skipped[(int)reason]++;
            return;
        }

        var recipient = today.Recipients[choice.Edge];
        var distanceKm = edges.DistancesKm(index)[choice.Edge];
        var features = new float[FeatureCatalogue.Count];
        FeatureCatalogue.Write(edges.Facts(index), day.RecipientFacts[recipient], distanceKm, features);
        outcome.Picks.Add(
            new Pick(
                donor.Id,
                recipient,
                arm,
                today.Weights[choice.Edge],
                distanceKm,
                open,
                choice.Propensity,
                features,
                donor.Facts.AttributesJson,
                baseline,
                day.Visits.EarliestDate(recipient, donor.FirstVisitOn(day.Region, day.Date)) ?? day.Visits.Window.To,
                donor.BloodType
            )
        );
    }

    private static SkipReason WhyUnmatched(bool anyInRange, int compatible, int open) =>
        (anyInRange, compatible, open) switch
        {
            (false, _, _) => SkipReason.NoRecipientInRange,
            (_, 0, _) => SkipReason.NoCompatibleRecipient,
            (_, _, 0) => SkipReason.NoOpenRecipient,
            _ => SkipReason.HeldByPolicy,
        };

    private Baseline AddBaseline(in DonorRow donor, in DonorDay today, int open, int arm, DayOutcome outcome)
    {
        var attempt = day.FailedTurns.RandAttempt(donor);
        if (attempt == 0)
        {
            return default;
        }

        if (IsRandDay(donor))
        {
            outcome.Due[arm]++;
        }

        if (day.Region.Timing == Timing.Flexible)
        {
            outcome.RandNotified.Add(donor.Id);
        }

        var baselines = attempt == 1 ? outcome.Baselines : outcome.RetryBaselines;
        return baselines.Add(today, open, outcome.LedgerIndex(arm, 0), attempt);
    }
}
