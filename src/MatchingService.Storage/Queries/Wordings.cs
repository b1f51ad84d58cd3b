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
        var wordings = await db
            .Database.SqlQuery<Wording>(
                $"""
                SELECT w.* FROM unnest({batches}, {recipients}, {dates}) WITH ORDINALITY AS v (batch_id, recipient_id, date, place)
                LEFT JOIN (SELECT id, sequence FROM batches WHERE id = ANY({batches.Distinct().ToList()})) AS b ON b.id = batch_id
                LEFT JOIN wording_of(recipient_id, date, sequence) AS w ON true ORDER BY place
                """
            )
            .ToListAsync(cancellation);
        return visits.Zip(wordings).ToDictionary();
    }
}
