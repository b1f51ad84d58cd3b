using MatchingService.Engine.Snapshot;
using MatchingService.Storage;

namespace MatchingService.Engine.Runs;

/// <summary>Stores a run's aggregates, in the transaction of its notifications and before them.</summary>
internal static class LedgerWriter
{
    public static void Copy(MatchingDb db, Guid runId, RegionDay day, DayOutcome outcome)
    {
        var matched = new (double Weight, int Count)[outcome.RandWeight.Length];
        foreach (var pick in outcome.Picks)
        {
            ref var total = ref matched[outcome.LedgerIndex(pick.Arm, pick.Recipient)];
            total = (total.Weight + pick.Weight, total.Count + 1);
        }

        using var copy = db.Connection()
            .BeginBinaryImport(
                "COPY ledger (run_id, arm, recipient_id, weight, rand_weight, max_weight, notifications, "
                    + "meaningful_actions) FROM STDIN (FORMAT BINARY)"
            );
        foreach (var (armIndex, arm) in day.Arms.Index())
        {
            foreach (var (recipientIndex, recipient) in day.Recipients.Index())
            {
                var at = outcome.LedgerIndex(armIndex, recipientIndex);
                if (matched[at].Count > 0 || outcome.RandWeight[at] > 0)
                {
                    copy.WriteRow(
                        runId,
                        arm.Name,
                        recipient.Id,
                        matched[at].Weight,
                        outcome.RandWeight[at],
                        outcome.MaxWeight[at],
                        matched[at].Count,
                        0
                    );
                }
            }
        }

        copy.Complete();
    }
}
