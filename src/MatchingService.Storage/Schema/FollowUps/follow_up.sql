-- Makes the follow-ups that some donors are due, and cancels those that no longer hold. It goes by how things stand, so
-- it may be called for any donor, any number of times. The caller holds lock_follow_ups.
--
-- One that lapsed and holds again comes back under its id, since it may have been sent with no ack.
CREATE FUNCTION follow_up(donor_ids text[]) RETURNS void LANGUAGE plpgsql
SET plan_cache_mode = force_custom_plan SET enable_nestloop = on SET jit = off AS $$
DECLARE
    first date;
    first_id uuid;
    salt bytea;
    of_notices text[] := '{}';
BEGIN
    IF coalesce(cardinality(donor_ids), 0) = 0 THEN
        RETURN;
    END IF;

    SELECT utc_today() - 1, first_open_invitation(), erasure_salt INTO first, first_id, salt FROM installation;
    donor_ids := ARRAY(SELECT DISTINCT unnest(donor_ids));
    PERFORM mind_reopenings(donor_ids, first, first_id);
    IF EXISTS (SELECT FROM closures WHERE is_called_off AND date >= first) THEN
        of_notices := donor_ids;
    END IF;

    WITH holding AS MATERIALIZED (
        SELECT w.* FROM (
            SELECT * FROM due_notices(of_notices, first, first_id)
            UNION ALL
            SELECT *, NULL, NULL FROM due_of_bookings(donor_ids)) AS w
        JOIN donors d ON d.id = w.donor_id WHERE NOT is_out_of_touch(d.opted_out, d.awaits_consent, d.unreachable)),
    due AS MATERIALIZED (
        SELECT h.*, latest.status, coalesce(latest.id, follow_up_id(salt, sha256(salt || convert_to(jsonb_build_array(h.*, made)::text, 'UTF8')))) AS id
        FROM holding h
        CROSS JOIN LATERAL (
            SELECT count(*) AS made, max(number) FILTER (WHERE NOT is_outdated) AS number FROM follow_ups f
            WHERE f.donor_id = h.donor_id AND f.recipient_id = h.recipient_id AND f.visit_date = h.visit_date
                AND (f.kind = h.kind OR f.kind IN ('cancelled', 'moved') AND h.kind IN ('cancelled', 'moved'))) AS earlier
        LEFT JOIN follow_ups latest ON latest.number = earlier.number
            AND (latest.moved_to_recipient_id, latest.moved_to_date) IS NOT DISTINCT FROM (h.moved_to_recipient_id, h.moved_to_date)),
    lapsed AS (
        UPDATE follow_ups f SET status = 'cancelled'
        WHERE f.donor_id = ANY(donor_ids) AND f.status = 'chosen' AND NOT EXISTS (SELECT FROM due WHERE due.id = f.id))
    INSERT INTO follow_ups (
        id, donor_id, kind, region_id, recipient_id, visit_date, moved_to_recipient_id, moved_to_date, status, made_at, is_outdated,
        wording, moved_to_wording)
    SELECT due.id, donor_id, due.kind, p.region_id, recipient_id, visit_date, moved_to_recipient_id, moved_to_date, 'chosen',
        (SELECT matching_now()), false, wording_now(recipient_id, visit_date), wording_now(moved_to_recipient_id, moved_to_date)
    FROM due JOIN recipients p ON p.id = due.recipient_id WHERE due.status IS NULL OR due.status = 'cancelled'
    ORDER BY visit_date, recipient_id, donor_id
    ON CONFLICT (id) DO UPDATE SET status = 'chosen', number = excluded.number, ready_at = NULL;

    PERFORM announce_follow_ups();
END $$;
