using MatchingService.Storage.Records;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>The rows of a table that cover the same date of a recipient, in <c>staged_dates</c>.</summary>
internal static class OverlappingDates
{
    // A range that lies inside a longer one is an exception to it. Any other overlap must agree.
    public static async Task RejectContradictionsAsync(Staging staging, int dateAt)
    {
        await staging.ExecuteAsync(
            """
            CREATE TEMP TABLE contradictions ON COMMIT DROP AS
            SELECT DISTINCT ON (1) greatest(row, other) AS row, least(row, other) AS other, recipient_id, date
            FROM (
                SELECT row, recipient_id, date, lag(row) OVER w AS other,
                    (probability <> lag(probability) OVER w OR available <> lag(available) OVER w
                        OR slots <> lag(slots) OVER w)
                    AND NOT (first <= lag(first) OVER w AND last >= lag(last) OVER w
                        AND last - first > lag(last - first) OVER w) AS contradicts
                FROM staged_dates WINDOW w AS (PARTITION BY recipient_id, date, session ORDER BY last - first, row)) pairs
            WHERE contradicts ORDER BY 1, date;
            CREATE INDEX ON contradictions (row)
            """
        );
        await staging.RejectAsync(
            dateAt,
            "row IN (SELECT row FROM contradictions)",
            """
            (SELECT format('%L on %s is also in row %s, with other values. Keep one of them.',
                recipient_id, date, other)
            FROM contradictions c WHERE c.row = s.row)
            """
        );
    }

    /// <summary>Leaves one row for each recipient and date.</summary>
    public static async Task CombineAsync(Staging staging, bool hasSessions)
    {
        await ReplaceAsync(
            staging,
            $"""
            SELECT min(row) AS row, recipient_id, date, session, {OfShortest("probability")}, {OfShortest("available")},
                {OfShortest("slots")}, bool_and(implied) FILTER (WHERE available IS NOT NULL) AS implied,
                bool_and(is_extra) AS is_extra, min(last - first) AS span
            FROM staged_dates GROUP BY recipient_id, date, session
            """
        );
        if (hasSessions)
        {
            await AddSessionsAsync(staging);
        }

        static string OfShortest(string name) =>
            $"(array_agg({name} ORDER BY last - first) FILTER (WHERE {name} IS NOT NULL))[1] AS {name}";
    }

    // A date is open if any of its sessions is, and their slots add up. A row that closes the whole day beats them,
    // and so do its slots, unless it is a longer range.
    // On its usual days, a permanent site does not depend on an extra session.
    private static Task<int> AddSessionsAsync(Staging staging)
    {
        const string TakesPlace = "session IS NOT NULL AND available IS NOT FALSE";
        return ReplaceAsync(
            staging,
            $"""
            SELECT min(row) AS row, recipient_id, date, max(probability) AS probability,
                CASE WHEN bool_or(session IS NULL AND NOT available) THEN false
                    WHEN bool_or(available) AND (bool_or({TakesPlace}) OR bool_and(is_extra)) THEN true
                    WHEN bool_or({TakesPlace}) THEN NULL
                    WHEN bool_and(is_extra) AND bool_and(is_usual) THEN NULL
                    WHEN count(session) > 0 THEN false ELSE bool_or(available) END AS available,
                coalesce(
                    CASE WHEN bool_and(slots IS NOT NULL) FILTER (WHERE {TakesPlace})
                        AND (min(span) FILTER (WHERE session IS NULL AND slots IS NOT NULL)
                            <= min(span) FILTER (WHERE session IS NOT NULL)) IS NOT TRUE
                        THEN least(sum(slots) FILTER (WHERE {TakesPlace}), {Recipient.MaxSlots})::integer END,
                    max(slots) FILTER (WHERE session IS NULL)) AS slots,
                bool_and(implied) FILTER (WHERE available) AS implied
            FROM (
                SELECT d.*, coalesce(r.kind = 'static', false)
                    AND coalesce(extract(isodow FROM d.date) = ANY (r.open_weekdays), true) AS is_usual
                FROM staged_dates d LEFT JOIN recipients r ON r.id = d.recipient_id) AS sessions
            GROUP BY recipient_id, date
            """
        );
    }

    private static Task<int> ReplaceAsync(Staging staging, string query) =>
        staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE combined ON COMMIT DROP AS {query};
            DROP TABLE staged_dates;
            ALTER TABLE combined RENAME TO staged_dates;
            ANALYZE staged_dates (recipient_id, date)
            """
        );
}
