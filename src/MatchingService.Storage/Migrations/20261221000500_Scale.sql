-- A replica of the first release keeps a lease on each notification, and cannot see the table of leases. While both
-- releases serve claims, its claim must fail rather than give a notification to a second sender.
CREATE FUNCTION on_row_leases_taken() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF EXISTS (SELECT FROM leases WHERE until > matching_now() AND isfinite(until)) THEN
        RAISE EXCEPTION 'A newer replica holds leases that this one cannot see. Claim again from an upgraded one.';
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER row_leases_taken BEFORE UPDATE OF leased_until ON notifications
FOR EACH STATEMENT EXECUTE FUNCTION on_row_leases_taken();

-- Marks unsent notifications as sent, and gives the ids that it did not change. That step moves no figure and no limit.
-- So it goes straight to each partition, where the triggers that look for such moves do not fire.
CREATE FUNCTION mark_sent(ids uuid[]) RETURNS uuid[] LANGUAGE plpgsql
SET enable_bitmapscan = off SET enable_seqscan = off AS $$
DECLARE
    week regclass;
    marked uuid[];
    all_marked uuid[] := '{}';
BEGIN
    FOR week IN
        SELECT DISTINCT to_regclass('notifications_' || to_char(date '0001-01-01' + day / 7 * 7, 'YYYY_MM_DD'))
        FROM (SELECT DISTINCT substring(uuid_send(id) FOR 4) FROM unnest(ids) AS id) AS days (bytes),
            LATERAL (SELECT ('x' || encode(bytes, 'hex'))::bit(32)::int) AS number (day)
        ORDER BY 1
    LOOP
        CONTINUE WHEN week IS NULL;
        EXECUTE format($q$
            WITH sent AS (UPDATE %s SET status = 'sent' WHERE id = ANY($1) AND status = 'chosen' RETURNING id)
            SELECT array_agg(id) FROM sent
        $q$, week) INTO marked USING ids;
        all_marked := all_marked || marked;
    END LOOP;
    IF cardinality(all_marked) = cardinality(ids) THEN
        RETURN '{}';
    END IF;
    RETURN ARRAY(SELECT unnest(ids) EXCEPT ALL SELECT unnest(all_marked));
END $$;
