-- A drop needs the whole table for an instant. It gives up rather than queue senders behind a long reader.
CREATE FUNCTION drop_notification_partitions(keep_from date) RETURNS void LANGUAGE plpgsql SET lock_timeout = '2s' AS $$
DECLARE
    old regclass;
BEGIN
    PERFORM pg_advisory_xact_lock(7100005, 0);
    FOR old IN
        SELECT oid FROM pg_inherits JOIN pg_class ON oid = inhrelid
        WHERE inhparent = 'notifications'::regclass AND relname < notification_partition_name(keep_from)::name
    LOOP
        EXECUTE format('DROP TABLE %s', old);
    END LOOP;
END $$;
