using MatchingService.Engine.Snapshot;
using MatchingService.Storage;

namespace MatchingService.Engine.Runs;

/// <summary>Records the dates with slots that a run could invite to.</summary>
internal static class OfferWriter
{
    public static async Task WriteAsync(MatchingDb db, RegionDay day, CancellationToken cancellation)
    {
        var (region, visits) = (day.Region, day.Visits);
        var (recipientIds, dates, slots) = (new List<string>(), new List<DateOnly>(), new List<int>());
        foreach (var (index, recipient) in day.Recipients.Index())
        {
            foreach (var date in visits.Window.Dates())
            {
                if (visits.SlotsOn(index, date) is { } limit && visits.IsOpen(index, date))
                {
                    recipientIds.Add(recipient.Id);
                    dates.Add(date);
                    slots.Add(limit);
                }
            }
        }

        await db.Database.ExecuteSqlAsync(
            $"""
            WITH offered AS (
                SELECT * FROM unnest({recipientIds}, {dates}, {slots}) AS offer (recipient_id, date, slots)),
            withdrawn AS (
                DELETE FROM offered_dates
                WHERE region_id = {region.Id} AND date BETWEEN {visits.Window.From} AND {visits.Window.To}
                    AND (recipient_id, date) NOT IN (SELECT recipient_id, date FROM offered))
            INSERT INTO offered_dates AS o (region_id, date, recipient_id, slots, show_rate, first_run_on, last_run_on)
            SELECT {region.Id}, date, recipient_id, slots, {region.SlotsPerAction}, {day.Date}, date - {region.NoticeDays}
            FROM offered
            ON CONFLICT ON CONSTRAINT pk_offered_dates DO UPDATE SET
                slots = excluded.slots, show_rate = excluded.show_rate, last_run_on = excluded.last_run_on
            WHERE (o.slots, o.show_rate, o.last_run_on) <> (excluded.slots, excluded.show_rate, excluded.last_run_on)
            """,
            cancellation
        );
    }
}
