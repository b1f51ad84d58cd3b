using MatchingService.Engine.Planning;
using MatchingService.Engine.Reporting.Need;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting;

internal static class FairnessQuery
{
    /// <summary>A baseline under this is what rounding leaves when all of it has been given back.</summary>
    private const double LeastBaseline = 1e-9;

    /// <param name="arm">One arm of an experiment; null for the whole region.</param>
    public static async Task<FairnessReport> ReadAsync(
        MatchingDb db,
        Region region,
        Period days,
        ArmKey? arm,
        DateOnly today,
        CancellationToken cancellation
    )
    {
        var entries = await db.EntriesOf(region.Id, days, arm).ToListAsync(cancellation);
        var standings = await StandingsAsync(db, region, days, today, entries, cancellation);
        var recipients = await RecipientsAsync(db, region, days, arm, entries, standings, cancellation);

        var daily = Daily(entries, recipients, standings);
        var lastDay = daily.LastOrDefault();
        var weight = recipients.Sum(recipient => recipient.Weight);
        var assessed = lastDay?.Assessed ?? AssessedFairness.Of([]);
        var played = await PlayedAsync(db, region, days, arm, cancellation);
        var policies = played.Select(one => one.Policy).ToHashSet();

        return new FairnessReport(
            region.Id,
            days.From,
            days.To,
            region.Policy,
            lastDay?.Proportionality,
            lastDay?.Floor,
            assessed,
            weight,
            Against(weight, entries.Sum(entry => entry.RandWeight)),
            Against(weight, entries.Sum(entry => entry.MaxWeight)),
            daily,
            [.. recipients.OrderBy(recipient => recipient.Normalized ?? double.PositiveInfinity)],
            [.. played.Select(one => one.ModelId).OfType<string>().Distinct()],
            FairnessTarget.Of(policies),
            FairnessVerdicts.Of(assessed, policies, hasEnded: today > days.To || lastDay?.Date == days.To)
        );
    }

    public static double? Against(double weight, double baseline) =>
        baseline > LeastBaseline ? weight / baseline : null;

    /// <summary>The arms of the runs that notified anyone, in order of date.</summary>
    private static async Task<List<RunArm>> PlayedAsync(
        MatchingDb db,
        Region region,
        Period days,
        ArmKey? arm,
        CancellationToken cancellation
    )
    {
        var experimentId = arm?.ExperimentId;
        var runs = await db
            .Runs.Where(run =>
                run.RegionId == region.Id && run.Date >= days.From && run.Date <= days.To && run.Notified > 0
            )
            .Where(run => experimentId == null || run.ExperimentId == experimentId)
            .OrderBy(run => run.Date)
            .Select(run => new { run.ModelId, run.Arms })
            .ToListAsync(cancellation);
        return
        [
            .. runs.SelectMany(run =>
                run.Arms.Where(own => arm is null || own.Name == arm.Name)
                    .Select(own => own with { ModelId = own.ModelId ?? run.ModelId })
            ),
        ];
    }

    private static async Task<Standings> StandingsAsync(
        MatchingDb db,
        Region region,
        Period days,
        DateOnly today,
        List<LedgerEntry> entries,
        CancellationToken cancellation
    )
    {
        var totals = entries
            .GroupBy(entry => entry.RecipientId)
            .Select(own => new RecipientBalance(
                region.Id,
                own.Key,
                own.Aggregate(default(Balance), Add),
                own.All(entry => entry.Limited)
            ))
            .ToList();
        var played = days with { To = entries.Select(entry => entry.Date).Append(days.From).Max() };
        var offers = totals.Exists(total => total.Limited)
            ? await FilledOffers.ReadAsync(db, [region], [played], _ => today, cancellation)
            : [];
        return new Standings(totals, offers, played);
    }

    /// <summary>The region's recipients, and any other that it served in those days, in order of id.</summary>
    private static async Task<List<RecipientFairness>> RecipientsAsync(
        MatchingDb db,
        Region region,
        Period days,
        ArmKey? arm,
        List<LedgerEntry> entries,
        Standings standings,
        CancellationToken cancellation
    )
    {
        var entriesOf = entries.ToLookup(entry => entry.RecipientId);
        var served = entriesOf.Select(own => own.Key).ToList();

        // One that has moved beyond the caller's regions still counts here, but nothing of its present state is shown.
        var recipients = await db
            .Recipients.IgnoreQueryFilters()
            .Where(recipient =>
                (recipient.RegionId == region.Id && !recipient.Retired) || served.Contains(recipient.Id)
            )
            .OrderBy(recipient => recipient.Id)
            .Select(recipient => new
            {
                recipient.Id,
                recipient.Name,
                recipient.RegionId,
                recipient.Retired,
            })
            .ToListAsync(cancellation);
        var departures = await db
            .Departures.Where(departure => departure.RegionId == region.Id)
            .ToDictionaryAsync(departure => departure.RecipientId, departure => departure.LeftAt, cancellation);
        var prices = await PlanStore.PricesAsync(db, region.Id, arm?.ExperimentId, arm?.Name ?? "", cancellation);

        return recipients.ConvertAll(recipient =>
        {
            var own = entriesOf[recipient.Id];
            var balance = standings.Capped(recipient.Id, own.Aggregate(default(Balance), Add));
            var hasLeft = recipient.Retired || recipient.RegionId != region.Id;
            var leftLater = departures.TryGetValue(recipient.Id, out var leftAt) && region.DateAt(leftAt) > days.To;
            var isShown = db.Caller.Reaches(recipient.RegionId);
            return new RecipientFairness(
                recipient.Id,
                isShown ? recipient.Name : null,
                balance.Weight,
                balance.Owed,
                balance.Owed > 0 ? balance.Weight / balance.Owed : null,
                own.Sum(entry => (long)entry.Notifications),
                own.Sum(entry => (long)entry.Failed),
                own.Sum(entry => (long)entry.Cancelled),
                own.Sum(entry => (long)entry.MeaningfulActions),
                prices.TryGetValue(recipient.Id, out var price) ? price : null,
                isShown && recipient.Retired,
                standings.Of(recipient.Id, balance, retired: hasLeft && !leftLater)
            );
        });
    }

    private static List<FairnessDay> Daily(
        List<LedgerEntry> entries,
        List<RecipientFairness> recipients,
        Standings standings
    )
    {
        var soFar = recipients.ToDictionary(recipient => recipient.Id, _ => default(Balance));
        var owedInAll = recipients.ToDictionary(recipient => recipient.Id, recipient => recipient.Normalization);
        var assessed = recipients.FindAll(recipient => recipient.Standing == Standing.Assessed);
        var daily = new List<FairnessDay>();
        foreach (var day in entries.GroupBy(entry => entry.Date).OrderBy(day => day.Key))
        {
            foreach (var entry in day)
            {
                // Slots cap what is owed, and the whole report's figure holds that cap.
                var balance = Add(soFar[entry.RecipientId], entry);
                soFar[entry.RecipientId] = balance with { Owed = Math.Min(balance.Owed, owedInAll[entry.RecipientId]) };
            }

            var ofAll = AssessedFairness.Of(soFar.Values);
            daily.Add(
                new FairnessDay(
                    day.Key,
                    ofAll.Proportionality,
                    ofAll.Floor,
                    AssessedFairness.Of(
                        assessed.ConvertAll(recipient => standings.Assessed(recipient.Id, soFar[recipient.Id]))
                    ),
                    day.Sum(entry => entry.Weight),
                    day.Sum(entry => (long)entry.Notifications)
                )
            );
        }

        return daily;
    }

    private static Balance Add(Balance balance, LedgerEntry entry) =>
        new(
            balance.Weight + entry.Weight,
            balance.Owed + entry.Owed,
            balance.Notifications + entry.Notifications - entry.Failed - entry.Cancelled
        );
}
