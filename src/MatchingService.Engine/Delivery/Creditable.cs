using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>What crediting must know of a notification.</summary>
internal sealed record Creditable(
    Guid Id,
    string DonorId,
    string RegionId,
    string RecipientId,
    DateOnly Date,
    DateOnly VisitDate,
    bool IsAnswered
)
{
    /// <summary>Whether the date that it invited to was called off.</summary>
    public bool IsCancelled { get; init; }

    public static async Task<List<Creditable>> ReadAsync(MatchingDb db, IQueryable<Notification> rows)
    {
        var found = await rows.Select(row => new Creditable(
                row.Id,
                row.DonorId,
                row.RegionId,
                row.RecipientId,
                row.Date,
                row.VisitDate ?? row.Date,
                row.MeaningfulAction
            ))
            .ToListAsync();
        if (found.Count == 0)
        {
            return found;
        }

        var visits = found.Select(row => (row.RecipientId, row.VisitDate)).Distinct().ToList();
        var (sites, dates) = (
            visits.ConvertAll(visit => visit.RecipientId),
            visits.ConvertAll(visit => visit.VisitDate)
        );
        var places = await db
            .Database.SqlQuery<int>(
                $"""
                SELECT place::int - 1 FROM unnest({sites}, {dates}) WITH ORDINALITY AS visit (site, date, place)
                WHERE visit_is_cancelled(site, date)
                """
            )
            .ToListAsync();
        var cancelled = places.Select(place => visits[place]).ToHashSet();
        return found.ConvertAll(row =>
            cancelled.Contains((row.RecipientId, row.VisitDate)) ? row with { IsCancelled = true } : row
        );
    }
}
