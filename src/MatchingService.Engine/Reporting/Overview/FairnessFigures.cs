using System.Text.Json;
using MatchingService.Core.Fairness;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Overview;

/// <summary>A region's current period. The score is that of <c>GET /metrics/fairness</c>.</summary>
/// <param name="Progress">
/// The share of the period's days that lie behind its last completed run, that day included.
/// </param>
internal sealed record FairnessFigures(FairnessScore Score, FairnessTarget Target, double? Shortfall, double Progress)
{
    /// <summary>One entry for each region that owes a recipient something in its current period.</summary>
    public static async Task<Dictionary<string, FairnessFigures>> ReadAsync(
        MatchingDb db,
        List<Region> regions,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var periods = regions.ConvertAll(region => region.PeriodOf(region.DateAt(now)));
        var ids = regions.ConvertAll(region => region.Id);
        var froms = periods.ConvertAll(period => period.From);
        var tos = periods.ConvertAll(period => period.To);
        var played = await db
            .Database.SqlQuery<PlayedPolicy>(
                $"""
                SELECT region_id, (arm -> 'policy')::text AS policy, max(date) AS last_day,
                    array_agg(runs.id) AS run_ids
                FROM unnest({ids}, {froms}, {tos}) AS period (region_id, first_day, last_day)
                    JOIN runs USING (region_id), jsonb_array_elements(arms) AS arm
                WHERE date BETWEEN period.first_day AND period.last_day GROUP BY 1, 2
                """
            )
            .ToListAsync(cancellation);
        var runIds = played.SelectMany(policy => policy.RunIds).Distinct().ToList();

        // OFFSET 0 keeps this a look-up for each run. As a plain join it can become a scan of the ledger's whole
        // history.
        var totals = (
            await db
                .Database.SqlQuery<RecipientTotal>(
                    $"""
                    SELECT total.region_id, weight, rand_weight * priority AS owed, notifications
                    FROM (
                        SELECT runs.region_id, recipient_id, sum(weight) AS weight, sum(rand_weight) AS rand_weight,
                            sum(notifications) AS notifications
                        FROM runs, LATERAL (SELECT * FROM ledger WHERE run_id = runs.id OFFSET 0) AS entry
                        WHERE runs.id = ANY({runIds}) GROUP BY 1, 2) AS total
                    JOIN recipients ON recipients.id = recipient_id
                    """
                )
                .ToListAsync(cancellation)
        ).ToLookup(total => total.RegionId);

        var policies = played.ToLookup(policy => policy.RegionId);
        var figures = new Dictionary<string, FairnessFigures>();
        foreach (var (region, period) in regions.Zip(periods))
        {
            var recipients = totals[region.Id].ToArray();
            if (
                FairnessScore.Of(
                    Array.ConvertAll(recipients, total => total.Weight),
                    Array.ConvertAll(recipients, total => total.Owed)
                ) is
                { } score
            )
            {
                var target = FairnessTarget.Of([
                    .. policies[region.Id]
                        .Select(entry => JsonSerializer.Deserialize<PolicyChoice>(entry.Policy, StoredJson.Options)!),
                ]);
                var days = policies[region.Id].Max(entry => entry.LastDay).DayNumber - period.From.DayNumber + 1;
                figures[region.Id] = new(score, target, target.Shortfall(recipients), (double)days / region.PeriodDays);
            }
        }

        return figures;
    }

    /// <summary>Only a completed run has arms.</summary>
    private sealed record PlayedPolicy(string RegionId, string Policy, DateOnly LastDay, Guid[] RunIds);
}
