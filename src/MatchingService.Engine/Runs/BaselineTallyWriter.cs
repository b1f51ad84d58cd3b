using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>Stores what the baselines would have filled, in the run's transaction.</summary>
internal static class BaselineTallyWriter
{
    public static async Task WriteAsync(
        MatchingDb db,
        RegionDay day,
        List<BaselineTally> tallies,
        CancellationToken cancellation
    )
    {
        if (tallies.Count == 0)
        {
            return;
        }

        var periodStart = day.Region.PeriodOf(day.Date).From;
        await db
            .BaselineTallies.Where(tally =>
                tally.Date < periodStart
                && db.Recipients.Any(recipient =>
                    recipient.Id == tally.RecipientId && recipient.RegionId == day.Region.Id
                )
            )
            .ExecuteDeleteAsync(cancellation);

        var recipientIds = tallies.ConvertAll(tally => tally.RecipientId);
        var dates = tallies.ConvertAll(tally => tally.Date);
        var rand = tallies.ConvertAll(tally => tally.Rand);
        var max = tallies.ConvertAll(tally => tally.Max);
        await db.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO baseline_tallies (recipient_id, date, rand, max)
            SELECT * FROM unnest({recipientIds}, {dates}, {rand}, {max})
            ON CONFLICT (recipient_id, date) DO UPDATE SET rand = excluded.rand, max = excluded.max
            """,
            cancellation
        );
    }
}
