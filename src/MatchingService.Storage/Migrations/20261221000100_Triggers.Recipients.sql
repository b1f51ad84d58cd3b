-- A recipient that closes, retires, moves or changes its blood groups or product cancels today's unsent notifications
-- that no longer hold. The lock makes a run that is committing either finish first, or wait and then see the change.
CREATE FUNCTION cancel_lapsed_at(recipient_ids text[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    maybe_lapsed uuid[];
BEGIN
    IF cardinality(recipient_ids) > 0 THEN
        PERFORM pg_advisory_xact_lock(7100008, 'recipients'::regclass::oid::integer);
        EXECUTE $q$
            SELECT array_agg(n.id) FROM batches b, LATERAL (
                SELECT id FROM notifications
                WHERE id > b.id AND id < (left(b.id::text, 28) || 'ffffffff')::uuid AND id >= $2
                    AND status = 'chosen' AND recipient_id = ANY($1) OFFSET 0) AS n
            WHERE b.expires_at > matching_now() AND (b.recipient_id = ANY($1) OR EXISTS (
                SELECT FROM ledger WHERE run_id = b.id AND recipient_id = ANY($1)))
        $q$ INTO maybe_lapsed USING recipient_ids, first_live_id();
        PERFORM cancel_lapsed(maybe_lapsed, 'recipient');
    END IF;
END $$;

CREATE FUNCTION on_recipients_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM cancel_lapsed_at(ARRAY(
        SELECT id FROM (
            SELECT id, retired, kind, open_weekdays, slots, region_id, latitude, longitude, blood_types, product FROM new_rows
            EXCEPT
            SELECT id, retired, kind, open_weekdays, slots, region_id, latitude, longitude, blood_types, product FROM old_rows
        ) AS changed));
    RETURN NULL;
END $$;

CREATE TRIGGER changed AFTER UPDATE ON recipients REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
FOR EACH STATEMENT EXECUTE FUNCTION on_recipients_changed();

-- Removing an entry can close a date too: an event is closed without one.
CREATE FUNCTION on_availability_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM cancel_lapsed_at(ARRAY(
        SELECT DISTINCT recipient_id FROM entries WHERE date >= (matching_now() AT TIME ZONE 'UTC')::date - 1));
    RETURN NULL;
END $$;

CREATE TRIGGER added AFTER INSERT ON availability REFERENCING NEW TABLE AS entries
FOR EACH STATEMENT EXECUTE FUNCTION on_availability_changed();

CREATE TRIGGER changed AFTER UPDATE ON availability REFERENCING NEW TABLE AS entries
FOR EACH STATEMENT EXECUTE FUNCTION on_availability_changed();

CREATE TRIGGER removed AFTER DELETE ON availability REFERENCING OLD TABLE AS entries
FOR EACH STATEMENT EXECUTE FUNCTION on_availability_changed();
