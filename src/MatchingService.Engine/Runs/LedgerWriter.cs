using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Stores a run's aggregates. They must precede its notifications, whose trigger may cancel some at once.
/// </summary>
internal static class LedgerWriter
{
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
        var (baselines, retries) = (outcome.Baselines, outcome.RetryBaselines);
        Matched[] matched =
        [
            .. outcome.Picks.Totals.Select(total => new Matched(
                total.Notifications,
                total.Weight,
                total.WeightWithoutRetries
            )),
        ];
        foreach (var (pick, reason) in outcome.Displaced)
        {
            matched[outcome.LedgerIndex(pick.Arm, pick.Recipient)].Displace(pick, reason);
        }

        using var copy = db.Connection()
            .BeginBinaryImport(
                """
                COPY ledger (run_id, arm, recipient_id, priority, limited, weight, chosen_weight, rand_weight,
                    max_weight, rand_correction, max_correction, notifications, meaningful_actions,
                    cancelled_weight, closed_weight)
                FROM STDIN (FORMAT BINARY)
                """
            );
        foreach (var (armIndex, arm) in day.Arms.Index())
        {
            foreach (var (recipientIndex, recipient) in day.Recipients.Index())
            {
                var at = outcome.LedgerIndex(armIndex, recipientIndex);
                if (
                    matched[at] != default
                    || baselines.Rand[at] + baselines.Max[at] + retries.Rand[at] + retries.Max[at] > 0
                )
                {
                    copy.WriteRow(
                        runId,
                        arm.Name,
                        recipient.Id,
                        recipient.Priority,
                        OfferWriter.IsLimited(day, recipientIndex),
                        matched[at].Weight,
                        matched[at].WeightWithoutRetries + matched[at].CancelledWeight,
                        baselines.Rand[at],
                        baselines.Max[at],
                        retries.Rand[at] - matched[at].RandLost,
                        retries.Max[at] - matched[at].MaxLost,
                        matched[at].Notifications,
                        0,
                        matched[at].CancelledWeight,
                        matched[at].ClosedWeight
                    );
                }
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

    private record struct Matched(int Notifications, double Weight, double WeightWithoutRetries)
    {
        public double CancelledWeight { get; private set; }
        public double ClosedWeight { get; private set; }
        public double RandLost { get; private set; }
        public double MaxLost { get; private set; }

        /// <summary>
        /// Takes a pick out of the baselines as the trigger does for a cancelled notification: a lost slot as the
        /// recipient's change, and a lost donor as their own.
        /// </summary>
        public void Displace(Pick pick, SkipReason reason)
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
