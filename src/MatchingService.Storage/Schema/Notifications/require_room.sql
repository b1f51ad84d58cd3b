-- A date takes notifications only while it has room, so without the largest of the new ones it must be below its slots.
-- It gives the recipients that have closed one of the dates, whose notifications are cancelled and not refused.
CREATE FUNCTION require_room(recipient_ids text[], dates date[], largest_parts float8[], notified_on date) RETURNS text[]
LANGUAGE plpgsql STRICT AS $$
DECLARE
    overfull boolean;
    closed text[];
BEGIN
    SELECT bool_or(is_open AND t.expected - v.largest > coalesce(a.slots, p.slots) + 1e-6), array_agg(p.id) FILTER (WHERE NOT is_open)
    INTO overfull, closed
    FROM unnest(recipient_ids, dates, largest_parts) AS v (recipient_id, date, largest)
    JOIN recipients p ON p.id = v.recipient_id
    JOIN visit_tallies t ON t.recipient_id = v.recipient_id AND t.date = v.date
    LEFT JOIN availability a ON a.recipient_id = v.recipient_id AND a.date = v.date,
    LATERAL (SELECT recipient_is_open(p, a, notified_on, v.date) AS is_open) AS judged;

    IF overfull THEN
        RAISE EXCEPTION 'A date would take more notifications than it has slots for.' USING ERRCODE = 'MS002';
    END IF;
    RETURN closed;
END $$;
