using System.Text.Json;
using MatchingService.Core.Fairness;
using MatchingService.Engine.Reporting.Need;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Overview;

/// <summary>A region's current period. The scores are those of <c>GET /metrics/fairness</c>.</summary>
/// <param name="Shortfall">Of the assessed recipients.</param>
/// <param name="Progress">
/// The share of the period's days that lie behind its last completed run, that day included.
/// </param>
internal sealed record FairnessFigures(
    FairnessScore Score,
    AssessedFairness Assessed,
    FairnessTarget Target,
    double? Shortfall,
    double Progress
)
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
                SELECT region_id, (arm -> 'policy')::text AS policy, max(date) AS last_day
                FROM unnest({ids}, {froms}, {tos}) AS period (region_id, first_day, last_day)
                    JOIN runs USING (region_id), jsonb_array_elements(arms) AS arm
                WHERE date BETWEEN period.first_day AND period.last_day GROUP BY 1, 2
                """
            )
            .ToListAsync(cancellation);
        var totals = (await db.EntriesOf(ids, periods).ByRecipient().ToListAsync(cancellation)).ToLookup(total =>
            total.RegionId
        );
        var regionOf = await db
            .Recipients.Where(recipient => !recipient.Retired)
            .Select(recipient => new { recipient.Id, recipient.RegionId })
            .ToDictionaryAsync(recipient => recipient.Id, recipient => recipient.RegionId, cancellation);

        var filled = await FilledOffers.ReadAsync(db, regions, periods, region => region.DateAt(now), cancellation);
        var offers = filled.ToLookup(date => date.Offer.RegionId);

        var policies = played.ToLookup(policy => policy.RegionId);
        var figures = new Dictionary<string, FairnessFigures>();
        foreach (var (region, period) in regions.Zip(periods).Where(entry => totals.Contains(entry.First.Id)))
        {
            var soFar = period with { To = policies[region.Id].Max(entry => entry.LastDay) };
            var standings = new Standings([.. totals[region.Id]], offers[region.Id], soFar);
            var (all, assessed) = (new List<Balance>(), new List<Balance>());
            foreach (var total in totals[region.Id])
            {
                var balance = standings.Capped(total.RecipientId, total.Balance);
                var retired = regionOf.GetValueOrDefault(total.RecipientId) != region.Id;
                all.Add(balance);
                if (standings.Of(total.RecipientId, balance, retired) == Standing.Assessed)
                {
                    assessed.Add(standings.Assessed(total.RecipientId, balance));
                }
            }

            if (AssessedFairness.Of(all) is { Proportionality: { } proportionality, Floor: { } floor })
            {
                var target = FairnessTarget.Of([
                    .. policies[region.Id]
                        .Select(entry => JsonSerializer.Deserialize<PolicyChoice>(entry.Policy, StoredJson.Options)!),
                ]);
                figures[region.Id] = new(
                    new FairnessScore(proportionality, floor),
                    AssessedFairness.Of(assessed),
                    target,
                    target.Shortfall(assessed),
                    (double)soFar.CountDays() / region.PeriodDays
                );
            }
        }

        return figures;
    }

    /// <summary>Only a completed run has arms.</summary>
    private sealed record PlayedPolicy(string RegionId, string Policy, DateOnly LastDay);
}
