using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

/// <summary>A recipient on a date, as a batch told of it.</summary>
/// <param name="BatchId">Empty for how it is now.</param>
internal readonly record struct ToldVisit(Guid BatchId, string RecipientId, DateOnly Date);

internal static class Wordings
{
    public static async Task<Dictionary<ToldVisit, Wording>> ReadAsync(
        MatchingDb db,
        IEnumerable<ToldVisit> all,
        CancellationToken cancellation = default
    )
    {
        var visits = all.Distinct().ToList();
        if (visits.Count == 0)
        {
            return [];
        }

        var batches = visits.ConvertAll(visit => visit.BatchId);
        var recipients = visits.ConvertAll(visit => visit.RecipientId);
        var dates = visits.ConvertAll(visit => visit.Date);

        // Most recipients have one wording for every batch and date, so only the others are looked up visit by visit.
        var wordings = await db
            .Database.SqlQuery<Wording>(
                $"""
                WITH varying_ids AS MATERIALIZED (
                    SELECT recipient_id FROM former_wordings WHERE recipient_id = ANY({recipients})
                    UNION
                    SELECT recipient_id FROM availability
                    WHERE hours IS NOT NULL AND recipient_id = ANY({recipients}) AND date = ANY({dates.Distinct().ToList()}))
                SELECT coalesce(w.name, p.name) AS name, coalesce(w.address, p.address) AS address, coalesce(w.hours, p.hours) AS hours
                FROM unnest({batches}, {recipients}, {dates}) WITH ORDINALITY AS v (batch_id, recipient_id, date, place)
                LEFT JOIN (SELECT id, sequence FROM batches WHERE id = ANY({batches.Distinct().ToList()})) AS b ON b.id = batch_id
                CROSS JOIN LATERAL (SELECT v.recipient_id COLLATE "C" IN (TABLE varying_ids) AS varies) AS kind
                LEFT JOIN recipients p ON p.id = v.recipient_id AND NOT varies
                LEFT JOIN LATERAL (SELECT * FROM wording_of(v.recipient_id, v.date, sequence) WHERE varies OFFSET 0) AS w ON true
                ORDER BY place
                """
            )
            .ToListAsync(cancellation);
        return visits.Zip(wordings).ToDictionary();
    }
}
