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

        // Most recipients have one wording for every batch and date, so only the others are looked up visit by visit.
        var ids = visits.Select(visit => visit.RecipientId).Distinct().ToList();
        var dates = visits.Select(visit => visit.Date).Distinct().ToList();
        var steady = await db
            .Database.SqlQuery<SteadyWording>(
                $"""
                SELECT id, name, address, hours FROM recipients WHERE id = ANY({ids}) AND id NOT IN (
                    SELECT recipient_id FROM former_wordings WHERE recipient_id = ANY({ids})
                    UNION ALL
                    SELECT recipient_id FROM availability WHERE hours IS NOT NULL AND recipient_id = ANY({ids}) AND date = ANY({dates}))
                """
            )
            .ToDictionaryAsync(one => one.Id, one => new Wording(one.Name, one.Address, one.Hours), cancellation);
        var varying = visits.FindAll(visit => !steady.ContainsKey(visit.RecipientId));
        var found = varying.Count > 0 ? await LookUpAsync(db, varying, cancellation) : [];
        return visits.ToDictionary(
            visit => visit,
            visit => steady.GetValueOrDefault(visit.RecipientId) ?? found[visit]
        );
    }

    private static async Task<Dictionary<ToldVisit, Wording>> LookUpAsync(
        MatchingDb db,
        List<ToldVisit> visits,
        CancellationToken cancellation
    )
    {
        var batches = visits.ConvertAll(visit => visit.BatchId);
        var recipients = visits.ConvertAll(visit => visit.RecipientId);
        var dates = visits.ConvertAll(visit => visit.Date);
        var wordings = await db
            .Database.SqlQuery<Wording>(
                $"""
                SELECT w.* FROM unnest({batches}, {recipients}, {dates}) WITH ORDINALITY AS v (batch_id, recipient_id, date, place)
                LEFT JOIN (SELECT id, sequence FROM batches WHERE id = ANY({batches.Distinct().ToList()})) AS b ON b.id = batch_id
                LEFT JOIN LATERAL wording_of(v.recipient_id, v.date, sequence) AS w ON true
                ORDER BY place
                """
            )
            .ToListAsync(cancellation);
        return visits.Zip(wordings).ToDictionary();
    }

    private sealed record SteadyWording(string Id, string? Name, string? Address, string? Hours);
}
