-- A date takes notifications only while it has room, so without the largest of the new ones it must be below its limit.
-- The writer states each limit as it worked it out (SlotLimits). Without that, the limit is the slots themselves.
-- Two things refuse nothing, since they may come at any moment. It gives the recipients with a date that is closed or booked out,
-- and the dates whose room bookings have taken since, with how much. Those notifications are cancelled.
CREATE FUNCTION require_room(
    recipient_ids text[], dates date[], largest_parts float8[], notified_on date,
    OUT closed text[], OUT crowded_ids text[], OUT crowded_dates date[], OUT excess float8[])
LANGUAGE plpgsql AS $$
DECLARE
    stated jsonb := nullif(current_setting('matching.slot_limits', true), '');
    overfull boolean;
BEGIN
    SELECT bool_or(is_open AND over - v.largest > 1e-6), array_agg(p.id) FILTER (WHERE NOT is_open),
        array_agg(p.id) FILTER (WHERE is_crowded), array_agg(v.date) FILTER (WHERE is_crowded),
        array_agg(over + booked_since) FILTER (WHERE is_crowded)
    INTO overfull, closed, crowded_ids, crowded_dates, excess
    FROM unnest(recipient_ids, dates, largest_parts) AS v (recipient_id, date, largest)
    JOIN recipients p ON p.id = v.recipient_id
    JOIN visit_tallies t ON t.recipient_id = v.recipient_id AND t.date = v.date
    LEFT JOIN availability a ON a.recipient_id = v.recipient_id AND a.date = v.date,
    LATERAL (SELECT coalesce(stated -> (to_char(v.date, 'YYYY-MM-DD') || v.recipient_id), '[0, 1, 0]') AS terms) AS told,
    LATERAL (SELECT recipient_is_open(p, a, notified_on, v.date) AND NOT is_booked_out(p, a, t) AS is_open,
        t.expected - (terms -> 0)::float8 - coalesce(a.slots, p.slots) / (terms -> 1)::float8 AS over,
        (t.booked + t.kept - (terms -> 2)::int) / (terms -> 1)::float8 AS booked_since) AS judged,
    LATERAL (SELECT is_open AND booked_since > 0 AND over + booked_since > 0 AS is_crowded) AS crowding;

    IF overfull THEN
        RAISE EXCEPTION 'A date would take more notifications than it has slots for.' USING ERRCODE = 'MS002';
    END IF;
END $$;
