using MatchingService.Core.Fairness;
using MatchingService.Engine.Planning;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting;

internal static class FairnessQuery
{
    /// <param name="arm">One arm of an experiment; null for the whole region.</param>
    public static async Task<FairnessReport> ReadAsync(
        MatchingDb db,
        Region region,
        Period days,
        (string ExperimentId, string Name)? arm,
        CancellationToken cancellation
    )
    {
        var experimentId = arm?.ExperimentId;
        var armName = arm?.Name ?? "";
        var ledger = db.LedgerOf(region.Id, days.From, days.To)
            .Where(entry =>
                experimentId == null || (entry.Run.ExperimentId == experimentId && entry.Row.Arm == armName)
            );
        var rows = await ledger
            .Select(entry => new { entry.Run.Date, entry.Row })
            .AsNoTracking()
            .ToListAsync(cancellation);
        var served = rows.Select(entry => entry.Row.RecipientId).Distinct().ToList();
        var recipients = await db
            .Recipients.Where(recipient =>
                (recipient.RegionId == region.Id && !recipient.Retired) || served.Contains(recipient.Id)
            )
            .OrderBy(recipient => recipient.Id)
            .Select(recipient => new
            {
                recipient.Id,
                recipient.Name,
                recipient.Priority,
                recipient.Retired,
            })
            .ToListAsync(cancellation);
        var position = recipients.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);

        var weights = new double[recipients.Count];
        var owed = new double[recipients.Count];
        var notifications = new long[recipients.Count];
        var actions = new long[recipients.Count];
        var daily = new List<FairnessDay>();
        foreach (var day in rows.GroupBy(entry => entry.Date, entry => entry.Row).OrderBy(day => day.Key))
        {
            foreach (var row in day)
            {
                var at = position[row.RecipientId];
                weights[at] += row.Weight;
                owed[at] += row.RandWeight * recipients[at].Priority;
                notifications[at] += row.Notifications;
                actions[at] += row.MeaningfulActions;
            }

            var soFar = FairnessScore.Of(weights, owed);
            daily.Add(
                new FairnessDay(
                    day.Key,
                    soFar?.Proportionality,
                    soFar?.Floor,
                    day.Sum(row => row.Weight),
                    day.Sum(row => (long)row.Notifications)
                )
            );
        }

        var prices = await PlanStore.PricesAsync(db, region.Id, experimentId, armName, cancellation);
        var score = FairnessScore.Of(weights, owed);
        var weight = weights.Sum();
        var listed = recipients.Select(
            (recipient, at) =>
                new RecipientFairness(
                    recipient.Id,
                    recipient.Name,
                    weights[at],
                    owed[at],
                    Ratio(weights[at], owed[at]),
                    notifications[at],
                    actions[at],
                    prices.TryGetValue(recipient.Id, out var price) ? price : null,
                    recipient.Retired
                )
        );
        return new FairnessReport(
            region.Id,
            days.From,
            days.To,
            region.Policy,
            score?.Proportionality,
            score?.Floor,
            weight,
            Ratio(weight, rows.Sum(entry => entry.Row.RandWeight)),
            Ratio(weight, rows.Sum(entry => entry.Row.MaxWeight)),
            daily,
            [.. listed.OrderBy(recipient => recipient.Normalized ?? double.PositiveInfinity)]
        );
    }

    private static double? Ratio(double part, double whole) => whole > 0 ? part / whole : null;
}
