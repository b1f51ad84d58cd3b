-- The steps take donors first, and then the tallies in the order that on_notifications_changed has too.
-- The settings keep the planner from reading every donor to find these.
CREATE FUNCTION on_notifications_added() RETURNS trigger LANGUAGE plpgsql
SET enable_hashjoin = on SET enable_mergejoin = off SET enable_nestloop = on SET enable_seqscan = off
SET enable_indexscan = on SET jit = off SET work_mem = '64MB' AS $$
DECLARE
    batch record;
    lapsed uuid[];
    missed uuid[];
    unmarked uuid[];
    day date;
    any_appeal boolean := false;
    visits record;
    room record;
BEGIN
    -- A recipient that closes either comes first and is seen here, or waits and then sees these notifications.
    PERFORM pg_advisory_xact_lock_shared(7100008, 'recipients'::regclass::oid::integer);

    FOR batch IN
        SELECT r AS region, n.*, likely_donors(r, date, size) AS likely FROM (
            SELECT region_id, min(date) AS date, count(*) AS size, count(appeal_id) AS of_appeals FROM new_rows GROUP BY 1) AS n
        LEFT JOIN regions r ON r.id = n.region_id
    LOOP
        missed := NULL;
        IF batch.likely IS NOT NULL THEN
            PERFORM set_config('enable_nestloop', 'off', true), set_config('enable_indexscan', 'off', true);
            EXECUTE mark_donors(batch.likely) INTO lapsed, missed USING batch.region, batch.size, missed, lapsed, batch.region_id;
            PERFORM set_config('enable_nestloop', 'on', true), set_config('enable_indexscan', 'on', true);
        END IF;
        IF batch.likely IS NULL OR missed IS NOT NULL THEN
            EXECUTE mark_donors(NULL) INTO lapsed, missed
            USING batch.region, coalesce(cardinality(missed), batch.size), missed, lapsed, batch.region_id;
        END IF;
        unmarked := unmarked || missed;
        day := least(day, batch.date);
        any_appeal := any_appeal OR batch.of_appeals > 0;
    END LOOP;

    SET LOCAL enable_hashjoin = off;
    PERFORM require_erased(unmarked);
    IF any_appeal THEN
        EXECUTE take_donors_from_rand();
    END IF;

    EXECUTE tally_sites_and_visits(TG_OP) INTO visits;
    room := require_room(visits.recipient_ids, visits.dates, visits.largest, day);
    EXECUTE tally_actions_and_groups(TG_OP);
    IF any_appeal THEN
        EXECUTE tally_baseline_visits(TG_OP);
    END IF;

    PERFORM cancel_lapsed(lapsed || ARRAY(SELECT id FROM new_rows WHERE room.closed IS NOT NULL AND recipient_id = ANY(room.closed)), 'donor');
    IF room.excess IS NOT NULL THEN
        EXECUTE cancel_crowded_out() USING room.crowded_ids, room.crowded_dates, room.excess;
    END IF;
    PERFORM withdraw(unmarked);
    RETURN NULL;
END $$;

SELECT guard_inserts(relid) FROM pg_partition_tree('notifications');
