-- Gives the name of the day's partition, and makes it if need be. Attaching, unlike CREATE TABLE ... PARTITION OF, blocks
-- no reader or writer.
CREATE FUNCTION notification_partition(day date) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    name text := notification_partition_name(day);
BEGIN
    PERFORM pg_advisory_xact_lock(7100005, 0);
    IF NOT EXISTS (SELECT FROM pg_inherits JOIN pg_class ON oid = inhrelid WHERE inhparent = 'notifications'::regclass AND relname = name) THEN
        EXECUTE format('CREATE TABLE %I (LIKE notifications)', name);
        EXECUTE format('ALTER TABLE notifications ATTACH PARTITION %I FOR VALUES FROM (%L) TO (%L)',
            name, first_id_of(monday_of(day)), first_id_of(monday_of(day) + 7));
        PERFORM guard_inserts(name::regclass);
    END IF;
    RETURN name;
END $$;
