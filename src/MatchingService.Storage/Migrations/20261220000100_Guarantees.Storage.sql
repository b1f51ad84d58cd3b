INSERT INTO installation (id, erasure_salt) VALUES (1, uuid_send(gen_random_uuid()) || uuid_send(gen_random_uuid()));

-- The real time, or a sandbox's own.
CREATE FUNCTION matching_now() RETURNS timestamptz LANGUAGE sql STABLE
RETURN (SELECT coalesce(sandbox_now, now()) FROM installation);

-- Donors who share a page are due on the same day. Room for a second version of each keeps a run's updates out of the indexes.
ALTER TABLE donors SET (fillfactor = 45);

-- A notification's id starts with its day number, so a week is a range of ids.
ALTER TABLE notifications RENAME TO notification_columns;
CREATE TABLE notifications (LIKE notification_columns) PARTITION BY RANGE (id);
DROP TABLE notification_columns;
ALTER TABLE notifications ADD CONSTRAINT pk_notifications PRIMARY KEY (id);
CREATE INDEX ix_notifications_donor_id ON notifications (donor_id);
CREATE INDEX ix_notifications_unsent ON notifications (id) WHERE status = 'chosen';

CREATE FUNCTION first_id_of(day date) RETURNS uuid LANGUAGE sql IMMUTABLE
RETURN rpad(lpad(to_hex(day - date '0001-01-01'), 8, '0'), 32, '0')::uuid;

-- Gives the name of the day's partition, and makes it if need be. Attaching, unlike CREATE TABLE ... PARTITION OF, blocks
-- no reader or writer. A run copies straight into it, which is faster, so it carries the insert trigger too.
CREATE FUNCTION notification_partition(day date) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    monday date := day - (day - date '0001-01-01') % 7;
    name text := 'notifications_' || to_char(monday, 'YYYY_MM_DD');
BEGIN
    PERFORM pg_advisory_xact_lock(7100005, 0);
    IF NOT EXISTS (SELECT FROM pg_inherits JOIN pg_class ON oid = inhrelid WHERE inhparent = 'notifications'::regclass AND relname = name) THEN
        EXECUTE format('CREATE TABLE %I (LIKE notifications)', name);
        EXECUTE format('ALTER TABLE notifications ATTACH PARTITION %I FOR VALUES FROM (%L) TO (%L)', name, first_id_of(monday), first_id_of(monday + 7));
        EXECUTE format('CREATE TRIGGER added AFTER INSERT ON %I REFERENCING NEW TABLE AS added EXECUTE FUNCTION on_notifications_added()', name);
    END IF;
    RETURN name;
END $$;

-- A drop needs the whole table for an instant. It gives up rather than queue senders behind a long reader.
CREATE FUNCTION drop_notification_partitions(keep_from date) RETURNS void LANGUAGE plpgsql SET lock_timeout = '2s' AS $$
DECLARE
    old regclass;
BEGIN
    PERFORM pg_advisory_xact_lock(7100005, 0);
    FOR old IN
        SELECT oid FROM pg_inherits JOIN pg_class ON oid = inhrelid
        WHERE inhparent = 'notifications'::regclass AND relname <= ('notifications_' || to_char(keep_from - 7, 'YYYY_MM_DD'))::name
    LOOP
        EXECUTE format('DROP TABLE %s', old);
    END LOOP;
END $$;
