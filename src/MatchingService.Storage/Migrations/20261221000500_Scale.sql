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

CREATE FUNCTION notification_partition_name(day date) RETURNS text LANGUAGE sql STABLE
RETURN 'notifications_' || to_char(day - (day - date '0001-01-01') % 7, 'YYYY_MM_DD');

-- Marks one day's unsent notifications as sent, and gives the ids that it changed. That step moves no figure and no limit.
-- So it goes straight to the partition, where the triggers that look for such moves do not fire. The ids are in order,
-- and dense where they are much of the range that they span. Retention may have dropped the partition.
CREATE FUNCTION mark_sent(day date, ids uuid[], dense boolean) RETURNS uuid[] LANGUAGE plpgsql
SET enable_bitmapscan = off SET enable_seqscan = off AS $$
DECLARE
    week regclass := to_regclass(notification_partition_name(day));
    marked uuid[];
BEGIN
    IF week IS NOT NULL THEN
        EXECUTE format(
            $q$WITH sent AS (UPDATE %s SET status = 'sent' WHERE %s AND status = 'chosen' RETURNING id) SELECT array_agg(id) FROM sent$q$,
            week,
            CASE WHEN dense THEN 'id BETWEEN $1[1] AND $1[cardinality($1)] AND (id IN (SELECT unnest($1))) IS TRUE' ELSE 'id = ANY($1)' END)
        INTO marked USING ids;
    END IF;
    RETURN marked;
END $$;
