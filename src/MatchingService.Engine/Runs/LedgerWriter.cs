using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Stores a run's aggregates. They must precede its notifications, whose trigger may cancel some at once.
/// </summary>
internal static class LedgerWriter
{
    private const string Columns =
        "run_id arm recipient_id priority limited weight chosen_weight rand_weight max_weight rand_correction "
        + "max_correction notifications meaningful_actions cancelled_weight closed_weight";

    public static async Task WriteAsync(
        MatchingDb db,
        Guid runId,
        RegionDay day,
        DayOutcome outcome,
        CancellationToken cancellation
    )
    {
        CopyLedger(db, runId, day, outcome);
        await OfferWriter.WriteAsync(db, day, cancellation);
        await ReplaceReachAsync(db, day, outcome.Reach, cancellation);
    }

    private static void CopyLedger(MatchingDb db, Guid runId, RegionDay day, DayOutcome outcome)
    {
        var (baselines, totals) = (outcome.Baselines, outcome.Picks.Totals);
        var displaced = new DisplacedTotal[totals.Count];
        foreach (var (pick, reason) in outcome.Displaced)
        {
            displaced[day.LedgerIndex(pick.Arm, pick.Recipient)].Add(pick, reason);
        }

        using var copy = new BinaryCopy(db.Connection(), "ledger", Columns.Split(' '));
        foreach (var (armIndex, arm) in day.Arms.Index())
        {
            foreach (var (recipientIndex, recipient) in day.Recipients.Index())
            {
                var at = day.LedgerIndex(armIndex, recipientIndex);
                var retries = totals.Count + at;
                var ofBaselines =
                    baselines.Rand[at] + baselines.Max[at] + baselines.Rand[retries] + baselines.Max[retries];
                if (totals[at] == default && displaced[at] == default && ofBaselines == 0)
                {
                    continue;
                }

                copy.StartRow();
                copy.Write(runId);
                copy.Write(arm.Name);
                copy.Write(recipient.Id);
                copy.Write(recipient.Priority);
                copy.Write(day.Visits.IsLimited(recipientIndex));
                copy.Write(totals[at].Weight);
                copy.Write(totals[at].WeightWithoutRetries + displaced[at].CancelledWeight);
                copy.Write(baselines.Rand[at]);
                copy.Write(baselines.Max[at]);
                copy.Write(baselines.Rand[retries] - displaced[at].RandLost);
                copy.Write(baselines.Max[retries] - displaced[at].MaxLost);
                copy.Write(totals[at].Notifications);
                copy.Write(0);
                copy.Write(displaced[at].CancelledWeight);
                copy.Write(displaced[at].ClosedWeight);
            }
        }

        copy.Complete();
    }

    private static async Task ReplaceReachAsync(
        MatchingDb db,
        RegionDay day,
        ReachCount reach,
        CancellationToken cancellation
    )
    {
        var region = day.Region;
        var cycleAgo = day.Date.AddDays(-region.K);
        await db
            .RunReach.Where(stored => stored.RegionId == region.Id && stored.Date <= cycleAgo)
            .ExecuteDeleteAsync(cancellation);
        db.Add(
            new RunReach
            {
                RegionId = region.Id,
                Date = day.Date,
                Timing = region.Timing,
                Due = reach.Due,
                Cells = [.. reach.Unreached.Keys],
                Unreached = [.. reach.Unreached.Values],
            }
        );
    }

    private record struct DisplacedTotal
    {
        public double CancelledWeight { get; private set; }
        public double ClosedWeight { get; private set; }
        public double RandLost { get; private set; }
        public double MaxLost { get; private set; }

        /// <summary>
        /// Takes a pick out of the baselines as the trigger does for a cancelled notification: a lost slot as the
        /// recipient's change, and a lost donor as their own.
        /// </summary>
        public void Add(PickNumbers pick, SkipReason reason)
        {
            var firstTry = pick.Baseline.IsRetry ? 0 : pick.Weight;
            CancelledWeight += firstTry;
            if (reason == SkipReason.Full && !pick.Baseline.IsRetry)
            {
                ClosedWeight += firstTry;
                return;
            }

            RandLost += pick.Baseline.RandWeight;
            MaxLost += pick.Baseline.MaxWeight;
        }
    }
}
