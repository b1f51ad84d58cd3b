-- Marks one day's unsent notifications as sent, and gives the ids that it changed. That step moves no figure and no limit.
-- So it goes straight to the partition, where the trigger that looks for such moves does not fire. The ids are in order,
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
