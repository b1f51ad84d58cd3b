using MatchingService.Storage;

namespace MatchingService.Engine.Register;

internal static class AvailabilityWriter
{
    /// <summary>A field that is left out keeps its stored value. An entry with neither field clears its date.</summary>
    public static Task PutAsync(MatchingDb db, string recipientId, AvailabilityEntry[] entries)
    {
        var dates = Array.ConvertAll(entries, entry => entry.Date);
        var probabilities = Array.ConvertAll(entries, entry => entry.Probability);
        var realizations = Array.ConvertAll(entries, entry => entry.Available);
        return db.InTransactionAsync(() =>
            db.Database.ExecuteSqlAsync(
                $"""
                WITH given AS (
                    SELECT * FROM unnest({dates}, {probabilities}, {realizations}) AS given (date, probability,
                        available)),
                cleared AS (
                    DELETE FROM availability WHERE recipient_id = {recipientId}
                        AND date IN (SELECT date FROM given WHERE probability IS NULL AND available IS NULL))
                INSERT INTO availability (recipient_id, date, probability, available)
                SELECT {recipientId}, date, probability, available FROM given
                WHERE probability IS NOT NULL OR available IS NOT NULL ORDER BY date
                ON CONFLICT (recipient_id, date) DO UPDATE SET
                    probability = coalesce(excluded.probability, availability.probability),
                    available = coalesce(excluded.available, availability.available)
                """
            )
        );
    }
}
