using MatchingService.Storage;
using MatchingService.Storage.Queries;

namespace MatchingService.Engine.Delivery;

/// <summary>
/// Stores reports of donations in the caller's transaction. Each row has <c>donor_id</c>, <c>date</c>,
/// <c>notification_id</c>, <c>kind</c> and <c>recipient_id</c>. A report that is known already writes nothing.
/// </summary>
internal static class DonationWriter
{
    /// <summary>Adds the reports. They bar only once <see cref="RefreshAsync"/> has been given the answer.</summary>
    /// <returns>The donors who have a new report.</returns>
    public static async Task<string[]> AddAsync(MatchingDb db, SqlRows given)
    {
        // A donor's row is locked first, so that an erasure either removes these rows or is seen by the last statement.
        var areAllStored = await given.RunAsync(
            db,
            $"""
            SELECT cardinality(ids) = lock_donors(ids)
            FROM (SELECT ARRAY(SELECT DISTINCT ON (1) donor_id FROM {given} AS g ORDER BY 1) OFFSET 0) AS named (ids)
            """
        );
        var isStored = areAllStored is true ? "true" : "EXISTS (SELECT FROM donors d WHERE d.id = g.donor_id)";
        var donors = await given.RunAsync(
            db,
            $"""
            WITH added AS (
                INSERT INTO donations AS t (donor_id, date, notification_id, kind, recipient_id)
                SELECT DISTINCT ON (1, 2, 3, 4) donor_id, date, notification_id, kind, recipient_id FROM {given} AS g
                WHERE {isStored} AND NOT EXISTS (
                    SELECT FROM donations t
                    WHERE (t.donor_id, t.date, t.notification_id, t.kind) = (g.donor_id, g.date, g.notification_id, g.kind)
                        AND (g.recipient_id IS NULL OR t.recipient_id = g.recipient_id))
                ORDER BY 1, 2, 3, 4, 5
                ON CONFLICT ON CONSTRAINT pk_donations DO UPDATE SET recipient_id = coalesce(excluded.recipient_id, t.recipient_id)
                RETURNING donor_id)
            SELECT ARRAY(SELECT DISTINCT ON (1) donor_id FROM added ORDER BY 1);

            UPDATE erased_donors e SET (last_donated_on, donation_dates, donation_products) = (
                SELECT greatest(e.last_donated_on, max(date)), array_agg(date), array_agg(product) FROM (
                    SELECT * FROM donations_of(e.donation_dates, e.donation_products, NULL, e.last_donated_on)
                    UNION
                    SELECT date, product_number(kind) FROM unnest(gave.dates, gave.kinds) AS report (date, kind)
                    WHERE kind <> 'unstated' OR array_position(e.donation_dates, date) IS NULL) AS history)
            FROM (
                SELECT erased_hash(donor_id) AS hash, array_agg(date) AS dates, array_agg(kind) AS kinds FROM {given} AS g
                WHERE NOT {isStored} GROUP BY donor_id) AS gave
            WHERE id_hash = hash AND EXISTS (
                SELECT FROM unnest(gave.dates, gave.kinds) AS report (date, kind) WHERE NOT EXISTS (
                    SELECT FROM unnest(e.donation_dates, e.donation_products) AS known (date, product)
                    WHERE known.date = report.date AND (kind = 'unstated' OR product = product_number(kind))))
            """
        );
        return (string[])donors!;
    }

    public static Task RefreshAsync(MatchingDb db, string[] donors) =>
        donors.Length == 0
            ? Task.CompletedTask
            : db.Database.ExecuteSqlAsync($"SELECT refresh_donations({donors}), take_back_given_elsewhere({donors})");
}
