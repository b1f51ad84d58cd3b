-- Records where the database is now. With a cause, a new lineage begins. Call it outside any savepoint, which would
-- write the row under a transaction of its own.
CREATE FUNCTION renew_lineage(new_cause text, birth text) RETURNS void LANGUAGE sql AS $$
    INSERT INTO lineage AS l (id, began_at, cause, origin, timeline, folder_birth)
    VALUES (1, clock_timestamp(), new_cause, lineage_origin(pg_current_xact_id()::xid), current_timeline(), birth)
    ON CONFLICT (id) DO UPDATE SET
        began_at = CASE WHEN new_cause IS NULL THEN l.began_at
            ELSE greatest(excluded.began_at, l.began_at + interval '1 microsecond') END,
        cause = coalesce(new_cause, l.cause),
        origin = excluded.origin,
        timeline = excluded.timeline,
        folder_birth = CASE WHEN new_cause IS NULL THEN coalesce(birth, l.folder_birth) ELSE birth END
$$;
