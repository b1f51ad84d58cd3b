using MatchingService.Core;
using MatchingService.Storage;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// The donors whose send failed on a day when <c>rand</c> would have notified them too. Under flexible timing
/// <c>rand</c> would try them again, as we may, so the baselines must follow it.
/// </summary>
internal sealed class FailedTurns(RegionRules rules, DateOnly date, Dictionary<string, FailedTurns.Failure> latest)
{
    public static async Task<FailedTurns> ReadAsync(
        MatchingDb db,
        RegionRules rules,
        DateOnly date,
        CancellationToken cancellation
    )
    {
        var region = rules.Region;
        if (region.Timing == Timing.Fixed)
        {
            return new FailedTurns(rules, date, []);
        }

        // The ledger says which runs had failures, so that the others' notifications are not read.
        var failures = db.Database.SqlQuery<Failure>(
            $"""
            SELECT DISTINCT ON (donor_id) donor_id, failed.date, rand_attempt AS attempt
            FROM (
                SELECT id FROM runs
                WHERE region_id = {region.Id} AND date > {date.AddDays(-region.K)} AND date < {date}
                    AND EXISTS (SELECT FROM ledger WHERE run_id = runs.id AND failed > 0 OFFSET 0)) AS run,
                LATERAL (
                    SELECT donor_id, date, rand_attempt FROM notifications
                    WHERE id > run.id AND id < (left(run.id::text, 28) || 'ffffffff')::uuid
                        AND status = 'failed' AND rand_attempt > 0 OFFSET 0) AS failed
            ORDER BY donor_id, failed.date DESC
            """
        );
        return new FailedTurns(rules, date, await failures.ToDictionaryAsync(failure => failure.DonorId, cancellation));
    }

    /// <summary>
    /// Which try <c>rand</c> would make at the donor today; 0 for none. The count starts again after K tries, so that a
    /// recipient whose sends always fail is owed each of its donors once in K days.
    /// </summary>
    public short RandAttempt(in DonorRow donor)
    {
        if (donor.NextRandDay(rules, date) == date)
        {
            return 1;
        }

        var isPending = latest.TryGetValue(donor.Id, out var failure) && failure.Date == donor.RandNotifiedOn;
        if (!isPending || donor.WhyNotDue(rules, date) is not null)
        {
            return 0;
        }

        // An earlier try of that turn has turned out to have arrived, so the donor is due for a new one.
        var gap = Gap.Days(donor, rules.Region);
        var hasArrived = donor.Facts.LastNotifiedOn > failure!.Date.AddDays(-gap);
        return (short)(hasArrived ? 1 : (failure.Attempt % gap) + 1);
    }

    internal sealed record Failure(string DonorId, DateOnly Date, short Attempt);
}
