using MatchingService.Core.Learning;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// Gives a day its <see cref="SiteFit"/>. A fit reads months of tallies for each recipient, so a region with very many
/// keeps one for up to a week. Its sample may take a pass over the donors, so one with very many of those keeps its habits.
/// </summary>
internal static class SiteFits
{
    private const int RecipientsForEachDayKept = 400;
    private const int DonorsForEachDayKept = 100_000;
    private const int MostDaysKept = 7;

    /// <param name="habits">Null where the region does not learn.</param>
    public static async Task<SiteFit> ReadAsync(
        MatchingDb db,
        Region region,
        DateOnly date,
        Recipient[] recipients,
        HabitReader? habits,
        CancellationToken cancellation
    )
    {
        var donors = habits is null
            ? 0
            : await db.DonorCells.Where(cell => cell.RegionId == region.Id).SumAsync(cell => cell.Donors, cancellation);
        var (fitDays, habitDays) = DaysKept(recipients, donors);
        var kept =
            Math.Max(fitDays, habitDays) > 1
                ? await db
                    .SiteFits.AsNoTracking()
                    .SingleOrDefaultAsync(fit => fit.RegionId == region.Id && fit.Date <= date, cancellation)
                : null;
        if (fitDays > 1 && kept?.Date > date.AddDays(-fitDays) && (kept.Habits is null) == (habits is null))
        {
            return kept;
        }

        return await FitAsync(db, region, date, recipients, HabitsAsync, cancellation);

        async Task<RegionHabits?> HabitsAsync(List<SiteCount> counts) =>
            habits is null ? null
            : kept?.Habits?.Date > date.AddDays(-habitDays) ? kept.Habits
            : await habits.ReadAsync(date, recipients, donors, counts, cancellation);
    }

    /// <summary>Keeps a fit that the day has made, if later days will use it. The caller saves the change.</summary>
    public static async Task KeepAsync(MatchingDb db, RegionDay day, CancellationToken cancellation)
    {
        var (fitDays, habitDays) = DaysKept(day.Recipients, day.SiteFit.Habits is null ? 0 : day.DonorCount);
        if (Math.Max(fitDays, habitDays) > 1 && day.SiteFit.Date == day.Date)
        {
            await db.SiteFits.Where(fit => fit.RegionId == day.Region.Id).ExecuteDeleteAsync(cancellation);
            db.Add(day.SiteFit);
        }
    }

    private static (int Fit, int Habits) DaysKept(Recipient[] recipients, int donors) =>
        (
            Math.Min(recipients.Length / RecipientsForEachDayKept, MostDaysKept),
            Math.Min(donors / DonorsForEachDayKept, MostDaysKept)
        );

    private static async Task<SiteFit> FitAsync(
        MatchingDb db,
        Region region,
        DateOnly date,
        Recipient[] recipients,
        Func<List<SiteCount>, Task<RegionHabits?>> habitsGiven,
        CancellationToken cancellation
    )
    {
        // A notification that never arrived says nothing about the recipient.
        var rates = await db.LedgerOf(region.Id, date.AddDays(-ActionRate.Days), date.AddDays(-1))
            .GroupBy(entry => entry.Row.RecipientId, entry => entry.Row)
            .Select(rows => new
            {
                rows.Key,
                Notifications = rows.Sum(row => (long)(row.Notifications - row.Failed - row.Cancelled)),
                Actions = rows.Sum(row => (long)row.MeaningfulActions),
            })
            .Where(total => total.Notifications >= ActionRate.FewestNotifications)
            .ToDictionaryAsync(total => total.Key, total => (float)total.Actions / total.Notifications, cancellation);

        // Recipients that have retired or left are fitted too, since they show what distance and the days did.
        var totals = await db.SiteTotalsAsync(region.Id, date, cancellation);
        string[] ids =
        [
            .. recipients.Select(recipient => recipient.Id).Union(totals.Select(total => total.RecipientId)),
        ];
        var positions = ids.Index().ToDictionary(site => site.Item, site => site.Index);
        var counts = totals.ConvertAll(total => new SiteCount(
            positions[total.RecipientId],
            total.AgeDays,
            total.Band,
            total.Notifications,
            total.Actions
        )
        {
            Familiarity = (Familiarity)total.Familiarity,
        });
        var habits = await habitsGiven(counts);
        var (records, effects) = SiteResponse.Fit(ids, counts, habits);
        return new SiteFit
        {
            RegionId = region.Id,
            Date = date,
            Records = ids.Zip(records).ToDictionary(),
            Effects = effects,
            Habits = habits,
            ActionRates = rates,
        };
    }
}
