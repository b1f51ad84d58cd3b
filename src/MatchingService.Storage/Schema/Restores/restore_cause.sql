-- Why the database must have gone back in time; null if nothing shows that. The caller gives the last heartbeat that
-- it knows was committed, if any, and that heartbeat's lineage.
CREATE FUNCTION restore_cause(known_lineage timestamptz, known_id uuid, known_beats bigint, birth text)
RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    stored record;
    latest timestamptz;
BEGIN
    SELECT *, xmin AS writer INTO stored FROM lineage;
    IF FOUND AND stored.origin <> lineage_origin(stored.writer) THEN
        RETURN 'The database was restored from a dump, or copied.';
    ELSIF stored.folder_birth <> birth THEN
        RETURN 'The data folder is a copy.';
    -- A later lineage means that another process has noticed already.
    ELSIF known_id IS NOT NULL AND NOT coalesce(stored.began_at > known_lineage, false)
        AND NOT EXISTS (SELECT FROM heartbeats WHERE id = known_id AND beats >= known_beats) THEN
        RETURN 'The database has lost writes that it had committed.';
    ELSIF stored.timeline < current_timeline() THEN
        -- A standby was up while the last heartbeats came. A server that was built from a backup started after them.
        -- That is harmless if every process had stopped, or if the caller knows that no later heartbeat was written.
        latest := (SELECT max(at) FROM heartbeats);
        IF latest < pg_postmaster_start_time() AND (
            SELECT bool_or(NOT is_last) AND NOT bool_or(id IS NOT DISTINCT FROM known_id)
            FROM heartbeats WHERE at > latest - interval '30 seconds') THEN
            RETURN 'The server was recovered from a backup that was taken while the service ran.';
        END IF;
    END IF;
    RETURN NULL;
END $$;
