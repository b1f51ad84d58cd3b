-- Brings closures into step, for the dates that anybody may know of at some recipients, and for some newly booked
-- ones. It gives the rows that it changed or removed.
--
-- A date is judged as on the day itself, so a mere forecast calls nothing off. A date that is first heard of by a booking
-- or a move, and that nothing has closed outright, was never on offer: its availability may be yet to come.
CREATE FUNCTION judge_dates(recipient_ids text[], booked_recipient_ids text[], booked_dates date[]) RETURNS closures[]
LANGUAGE plpgsql AS $$
DECLARE
    first date := utc_today() - 1;
    changed closures[];
BEGIN
    WITH named AS (SELECT DISTINCT unnest(recipient_ids) COLLATE "C" AS recipient_id),
    moves AS (
        SELECT a.*, (a.moved_to_recipient_id, a.moved_to_date) IS DISTINCT FROM (c.moved_to_recipient_id, c.moved_to_date) AS is_new
        FROM availability a LEFT JOIN closures c USING (recipient_id, date)
        WHERE a.moved_to_date >= first AND (a.recipient_id IN (TABLE named) OR a.moved_to_recipient_id IN (TABLE named))),
    dates AS (
        SELECT recipient_id, date, bool_or(is_new) AS is_new FROM (
            SELECT recipient_id, date, false AS is_new FROM visit_tallies JOIN named USING (recipient_id) WHERE date >= first
            UNION ALL SELECT recipient_id, date, false FROM closures JOIN named USING (recipient_id) WHERE date >= first
            UNION ALL SELECT DISTINCT moved_to_recipient_id, moved_to_date, false FROM follow_ups
                WHERE moved_to_date >= first AND moved_to_recipient_id IN (TABLE named)
            UNION ALL SELECT recipient_id, date, false FROM moves
            UNION ALL SELECT moved_to_recipient_id, moved_to_date, is_new FROM moves
            UNION ALL SELECT recipient_id COLLATE "C", date, true FROM unnest(booked_recipient_ids, booked_dates) AS v (recipient_id, date)
        ) AS known GROUP BY 1, 2),
    judged AS (
        SELECT d.recipient_id, d.date, c AS was, a.moved_to_recipient_id, a.moved_to_date,
            is_outright OR a.moved_to_date IS NOT NULL OR coalesce(c.is_called_off, NOT d.is_new) AS is_called_off,
            is_outright OR NOT (recipient_is_open(p, a, d.date, d.date) OR coalesce(a.probability > 0 AND a.moved_to_date IS NULL, false))
                AS is_closed
        FROM dates d JOIN recipients p ON p.id = d.recipient_id
        LEFT JOIN availability a ON a.recipient_id = d.recipient_id AND a.date = d.date
        LEFT JOIN closures c ON c.recipient_id = d.recipient_id AND c.date = d.date,
        LATERAL (
            SELECT (p.retired OR p.closed_by IS NOT NULL OR coalesce(a.slots, p.slots) = 0 OR NOT a.available
                OR d.date = ANY(p.closed_dates) AND NOT recipient_is_open(p, a, d.date, d.date)) IS TRUE AS is_outright) AS said),
    opened AS (
        DELETE FROM closures c USING judged j WHERE NOT j.is_closed AND c.recipient_id = j.recipient_id AND c.date = j.date
        RETURNING c),
    closed AS (
        INSERT INTO closures AS c (recipient_id, date, is_called_off, moved_to_recipient_id, moved_to_date)
        SELECT recipient_id, date, is_called_off, moved_to_recipient_id, moved_to_date FROM judged
        WHERE is_closed AND (is_called_off, moved_to_recipient_id, moved_to_date)
            IS DISTINCT FROM ((was).is_called_off, (was).moved_to_recipient_id, (was).moved_to_date)
        ON CONFLICT ON CONSTRAINT pk_closures DO UPDATE SET
            is_called_off = excluded.is_called_off,
            moved_to_recipient_id = excluded.moved_to_recipient_id, moved_to_date = excluded.moved_to_date
        RETURNING c)
    SELECT array_agg(c) INTO changed FROM (TABLE opened UNION ALL TABLE closed) AS written WHERE (c).is_called_off;
    RETURN changed;
END $$;
