using MatchingService.Storage.Records;

namespace MatchingService.Engine.Imports.Recipients;

/// <summary>Takes the hours and the moves of a table's dates to <c>availability</c>. They open and close nothing.</summary>
internal static class DateNotes
{
    /// <summary>Keeps them apart while each row of the file is still staged.</summary>
    /// <param name="id">The staged column that names the recipient.</param>
    public static Task StageAsync(Staging staging, string id) =>
        staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE staged_notes ON COMMIT DROP AS
            SELECT d.row, d.recipient_id, d.date, d.last - d.first AS span, d.session, d.available, s.date_hours AS hours,
                s.moved_to_recipient_id, coalesce(s.moved_to_date, d.date) AS moved_to_date
            FROM staged_dates d
            JOIN staged s ON s.row = d.row AND s.{id} = d.recipient_id AND s.date = d.first AND s.until = d.last
            WHERE s.date_hours IS NOT NULL OR s.moved_to_recipient_id IS NOT NULL
            """
        );

    /// <summary>The shortest range has the last word, and the hours of a date's sessions are listed together.</summary>
    public static Task MergeAsync(Staging staging) =>
        staging.ExecuteAsync(
            $"""
            DELETE FROM staged_notes WHERE row IN (SELECT row FROM staged WHERE rejected);

            INSERT INTO availability AS a (recipient_id, date, hours)
            SELECT recipient_id, date, left(string_agg(hours, ', ' ORDER BY row), {Recipient.MaxHoursLength})
            FROM (
                SELECT recipient_id, date, hours, min(row) AS row,
                    rank() OVER (PARTITION BY recipient_id, date ORDER BY min(span)) AS rank
                FROM staged_notes WHERE hours IS NOT NULL AND (session IS NULL OR available IS NOT FALSE) GROUP BY 1, 2, 3) AS n
            WHERE rank = 1 AND recipient_id IN (SELECT id FROM recipients) GROUP BY 1, 2 ORDER BY 1, 2
            ON CONFLICT (recipient_id, date) DO UPDATE SET hours = excluded.hours WHERE a.hours IS DISTINCT FROM excluded.hours;

            INSERT INTO availability AS a (recipient_id, date, moved_to_recipient_id, moved_to_date)
            SELECT DISTINCT ON (1, 2) n.recipient_id, n.date, n.moved_to_recipient_id, n.moved_to_date
            FROM staged_notes n JOIN recipients p ON p.id = n.recipient_id LEFT JOIN availability e USING (recipient_id, date)
            WHERE n.moved_to_recipient_id IS NOT NULL AND NOT recipient_is_open(p, e, n.date, n.date) ORDER BY 1, 2, span, row DESC
            ON CONFLICT (recipient_id, date) DO UPDATE SET
                moved_to_recipient_id = excluded.moved_to_recipient_id, moved_to_date = excluded.moved_to_date
            WHERE (a.moved_to_recipient_id, a.moved_to_date) IS DISTINCT FROM (excluded.moved_to_recipient_id, excluded.moved_to_date)
            """
        );
}
