using MatchingService.Core.Fairness;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Need;

/// <summary>A date that runs have begun to fill, and where it will end.</summary>
internal sealed record ProjectedOffer(Offer Offer, int Slots, double Filled, double Projected)
{
    public Outlook Outlook => FillProjection.OutlookOf(Slots, Filled, Projected);
}

/// <summary>
/// Projects the dates from today on that runs have begun to fill. Each run to come is taken to bring a recipient as
/// much weight as its recent runs did on average. That goes to its earliest date with room, and fills it at today's rate.
/// </summary>
internal static class FillProjection
{
    /// <summary>
    /// A plan paces a date to end just full, so a projection a little under that is no cause for alarm.
    /// </summary>
    private const double ShortShare = 0.9;

    public static Outlook OutlookOf(int slots, double filled, double? projected) =>
        slots == 0 ? Outlook.Closed
        : filled >= FullRecipients.FilledShare * slots ? Outlook.Full
        : projected is null ? Outlook.Upcoming
        : projected < ShortShare * slots ? Outlook.Short
        : Outlook.Filling;

    /// <summary>Reads any number of regions in the same few queries, and in one where none has slots.</summary>
    public static async Task<List<ProjectedOffer>> ReadAsync(
        MatchingDb db,
        List<Region> regions,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var todays = regions.ToDictionary(region => region.Id, region => region.DateAt(now));
        var periods = regions.ConvertAll(region => new Period(todays[region.Id], todays[region.Id]));
        var offers = await FilledOffers.ReadAsync(db, regions, periods, region => todays[region.Id], cancellation);
        offers.RemoveAll(date => date.Offer.Slots is not > 0);
        if (offers.Count == 0)
        {
            return [];
        }

        var recent = offers
            .GroupBy(date => date.Offer.RegionId)
            .ToDictionary(own => own.Key, own => new Period(own.Min(date => date.Offer.FirstRunOn), todays[own.Key]));
        var received = (
            await db.EntriesOf([.. recent.Keys], [.. recent.Values])
                .Select(entry => new
                {
                    entry.RecipientId,
                    entry.Date,
                    entry.Weight,
                })
                .ToListAsync(cancellation)
        ).ToLookup(entry => entry.RecipientId);
        var (regionIds, firstDay) = (recent.Keys.ToList(), recent.Values.Min(days => days.From));
        var runDays = (
            await db
                .Runs.Where(run =>
                    regionIds.Contains(run.RegionId) && run.Date >= firstDay && run.Status == JobStatus.Completed
                )
                .Select(run => new { run.RegionId, run.Date })
                .ToListAsync(cancellation)
        ).ToLookup(run => run.RegionId, run => run.Date);

        var projected = new List<ProjectedOffer>();
        foreach (var own in offers.GroupBy(date => new { date.Offer.RegionId, date.Offer.RecipientId }))
        {
            var today = todays[own.Key.RegionId];
            var since = own.Min(date => date.Offer.FirstRunOn);
            var runs = runDays[own.Key.RegionId].Where(day => day >= since && day <= today).ToList();
            var weight = received[own.Key.RecipientId].Where(entry => entry.Date >= since).Sum(entry => entry.Weight);
            var pace = weight * own.Last().Offer.ShowRate / Math.Max(1, runs.Count);
            projected.AddRange(Project([.. own], pace, nextRunOn: runs.Contains(today) ? today.AddDays(1) : today));
        }

        return projected;
    }

    /// <param name="dates">One recipient's, earliest first.</param>
    /// <param name="pace">The slots that each run is predicted to fill there.</param>
    private static IEnumerable<ProjectedOffer> Project(List<FilledOffer> dates, double pace, DateOnly nextRunOn)
    {
        // Visits are used in the order of their runs. Those that a date leaves go on to the next date.
        var used = 0.0;
        foreach (var (date, fill) in dates)
        {
            var slots = date.Slots!.Value;
            var toCome = pace * Math.Max(0, date.LastRunOn.DayNumber - nextRunOn.DayNumber + 1);
            var taken = Math.Max(0, Math.Min(toCome - used, fill.Room(slots)));
            used += taken;
            var more = Math.Min(slots - fill.Filled, fill.Unprompted + (taken * fill.Yield));
            yield return new ProjectedOffer(date, slots, fill.Filled, fill.Filled + Math.Max(0, more));
        }
    }
}
