-- Joins to transition tables go through EXECUTE, which plans each time: they hold one row or a million.

-- SQL for the donors d whose turn it is on a day, where a batch is so large that reading them all beats looking each one up.
-- Otherwise it is null. It decides only speed: a donor whom it leaves out is looked up. TurnFilter explains its form.
CREATE FUNCTION likely_donors(region regions, day date, batch_size bigint) RETURNS text LANGUAGE sql STABLE
RETURN CASE
    WHEN batch_size < 500 OR 4 * batch_size * CASE region.timing WHEN 'fixed' THEN region.k ELSE 1 END
        < (SELECT sum(donors) FROM donor_cells WHERE region_id = region.id) THEN NULL
    WHEN region.timing = 'fixed' THEN format(
        'd.region_id = (SELECT %1$L) AND (%2$L::date - d.cycle_start) %% %4$s = 0
            AND d.cycle_start = ANY(ARRAY(SELECT %2$L::date - generate_series(0, %3$s, %4$s)))',
        region.id, day, day - date '1900-01-01', region.k)
    ELSE format('d.region_id = %L', region.id) END;

-- Marking each donor takes their row lock, so a rival run or an opt-out either comes first and is seen here, or waits
-- and then sees these notifications. The advisory lock does the same for a recipient that closes. The settings keep the
-- planner from reading every donor to find these.
CREATE OR REPLACE FUNCTION on_notifications_added() RETURNS trigger LANGUAGE plpgsql
SET enable_hashjoin = off SET enable_mergejoin = off SET enable_nestloop = on SET enable_seqscan = off
SET enable_indexscan = on SET jit = off SET work_mem = '64MB' AS $$
DECLARE
    -- %1$s says which notifications, and %2$s how their donors are found. It gives the ids that it could not mark.
    mark constant text := $q$
        WITH marked AS (
            UPDATE donors d SET previous_notified_on = d.last_notified_on, last_notified_on = n.date,
                notification_count = d.notification_count + 1,
                rand_notified_on = CASE WHEN $5 AND n.rand_attempt > 0 THEN n.date ELSE d.rand_notified_on END
            FROM (
                SELECT n.id, donor_id, date, visit_date, appeal_id, distance_km, rand_attempt,
                    p.region_id, p.latitude, p.longitude, p.product, p.blood_types
                FROM added n LEFT JOIN recipients p ON p.id = n.recipient_id WHERE %1$s OFFSET 0) AS n
            WHERE %2$s AND (d.last_notified_on IS NULL OR n.date >= d.last_notified_on + CASE
                WHEN n.appeal_id IS NULL THEN ($1).k
                ELSE least_gap(($1).k, EXISTS (SELECT FROM appeals WHERE id = n.appeal_id), d.urgent_appeals, ($1).appeal_gap_days) END)
            RETURNING n.id, n.appeal_id IS NOT NULL
                OR donor_is_barred(d, $1, n.product, coalesce(n.visit_date, n.date)) OR breaks_own_gap(d, n.date)
                OR NOT edge_exists(d, n.region_id, n.latitude, n.longitude, n.product, n.blood_types, n.distance_km, ($1).radius_km) AS lapsed)
        SELECT $4 || array_agg(id) FILTER (WHERE lapsed),
            CASE WHEN count(*) < $2 THEN ARRAY(SELECT id FROM added n WHERE %1$s EXCEPT SELECT id FROM marked) END
        FROM marked
    $q$;
    of_region constant text := 'n.region_id = ($1).id';
    by_id constant text := 'd.id = ANY(ARRAY[n.donor_id])';
    -- A run asks for this where rand would have notified each donor whom it tried, and so spares them a second update.
    marks_rand_turns constant boolean := current_setting('matching.marks_rand_turns', true) = 'true';
    batch record;
    among text;
    missed uuid[];
    unmarked bigint := 0;
    lapsed uuid[];
    closed uuid[];
    erased uuid[];
    overfull boolean;
BEGIN
    PERFORM pg_advisory_xact_lock_shared(7100008, 'recipients'::regclass::oid::integer);
    -- An appeal has a radius and groups of its own, so all of its notifications are left to cancel_lapsed to judge.
    -- Recipients are best hashed. ANY cannot be, so by_id still looks the donors up one by one.
    SET LOCAL enable_hashjoin = on;
    FOR batch IN
        SELECT r AS region, n.* FROM (SELECT region_id, min(date) AS date, count(*) AS size FROM added GROUP BY 1) AS n
        LEFT JOIN regions r ON r.id = n.region_id
    LOOP
        IF (batch.region).id IS NULL THEN
            unmarked := unmarked + batch.size;
            CONTINUE;
        END IF;

        among := likely_donors(batch.region, batch.date, batch.size);
        IF among IS NULL THEN
            EXECUTE format(mark, of_region, by_id) INTO lapsed, missed USING batch.region, batch.size, missed, lapsed, marks_rand_turns;
        ELSE
            SET LOCAL enable_nestloop = off;
            SET LOCAL enable_indexscan = off;
            EXECUTE format(mark, of_region, 'd.id = n.donor_id AND ' || among)
            INTO lapsed, missed USING batch.region, batch.size, missed, lapsed, marks_rand_turns;
            SET LOCAL enable_nestloop = on;
            SET LOCAL enable_indexscan = on;
            IF missed IS NOT NULL THEN
                EXECUTE format(mark, '(n.id IN (SELECT unnest($3))) IS TRUE', by_id)
                INTO lapsed, missed USING batch.region, cardinality(missed), missed, lapsed, marks_rand_turns;
            END IF;
        END IF;
        unmarked := unmarked + coalesce(cardinality(missed), 0);
    END LOOP;
    SET LOCAL enable_hashjoin = off;

    IF unmarked > 0 THEN
        EXECUTE 'SELECT array_agg(id) FROM added n WHERE NOT EXISTS (SELECT FROM donors d WHERE d.id = n.donor_id)' INTO erased;
        IF unmarked > coalesce(cardinality(erased), 0) THEN
            RAISE EXCEPTION 'A donor would be notified twice within K days.' USING ERRCODE = 'MS001';
        END IF;
    END IF;

    -- A date takes notifications only while it has room, so without the largest of these it must be below its slots.
    -- One that has closed is left to the cancelling below.
    EXECUTE $q$
        WITH by_site AS (
            SELECT run_id, recipient_id, distance_band(distance_km) AS band, visit_date, min(date) AS notified_on,
                sum(expected_visits) AS expected, max(expected_visits) AS largest, count(*) AS notifications,
                count(*) FILTER (WHERE meaningful_action) AS actions
            FROM added WHERE status IN ('chosen', 'sent') GROUP BY 1, 2, 3, 4),
        sites AS (
            INSERT INTO site_tallies AS t (run_id, recipient_id, band, notifications, meaningful_actions)
            SELECT run_id, recipient_id, band, sum(notifications::int), sum(actions::int)
            FROM by_site GROUP BY 1, 2, 3 ORDER BY 1, 2, 3
            ON CONFLICT ON CONSTRAINT pk_site_tallies DO UPDATE SET
                notifications = t.notifications + excluded.notifications,
                meaningful_actions = t.meaningful_actions + excluded.meaningful_actions),
        invited AS (
            SELECT recipient_id, visit_date, min(notified_on) AS notified_on, sum(expected) AS expected,
                max(largest) AS largest, sum(notifications::int) AS notifications, sum(actions::int) AS actions
            FROM by_site WHERE visit_date IS NOT NULL GROUP BY 1, 2),
        filled AS (
            INSERT INTO visit_tallies AS t (recipient_id, date, expected, notifications, meaningful_actions, largest)
            SELECT recipient_id, visit_date, expected, notifications, actions, largest FROM invited ORDER BY 1, 2
            ON CONFLICT ON CONSTRAINT pk_visit_tallies DO UPDATE SET
                largest = greatest(t.largest, excluded.largest),
                expected = t.expected + excluded.expected,
                notifications = t.notifications + excluded.notifications,
                meaningful_actions = t.meaningful_actions + excluded.meaningful_actions),
        judged AS MATERIALIZED (
            SELECT i.recipient_id, i.visit_date, recipient_is_open(p, a, i.notified_on, i.visit_date) AS open,
                coalesce(before.expected, 0) + i.expected - i.largest > coalesce(a.slots, p.slots) + 1e-6 AS overfull
            FROM invited i
            JOIN recipients p ON p.id = i.recipient_id
            LEFT JOIN availability a ON a.recipient_id = i.recipient_id AND a.date = i.visit_date
            LEFT JOIN visit_tallies before ON before.recipient_id = i.recipient_id AND before.date = i.visit_date)
        SELECT
            EXISTS (SELECT FROM judged WHERE open AND overfull),
            CASE WHEN EXISTS (SELECT FROM judged WHERE NOT open) THEN ARRAY(
                SELECT id FROM added
                WHERE ((recipient_id, visit_date) IN (SELECT recipient_id, visit_date FROM judged WHERE NOT open)) IS TRUE) END
    $q$ INTO overfull, closed;

    IF overfull THEN
        RAISE EXCEPTION 'A date would take more notifications than it has slots for.' USING ERRCODE = 'MS002';
    END IF;

    EXECUTE $q$
        WITH by_kind AS (
            SELECT run_id, arm, candidates > 1 AS many_recipients, weight_bin(weight), donor_group(arm, donor_id),
                region_id, visit_date, blood_type, count(*) AS notifications,
                count(*) FILTER (WHERE meaningful_action) AS actions, sum(weight) AS weight, sum(expected_visits) AS expected
            FROM added WHERE status IN ('chosen', 'sent') GROUP BY 1, 2, 3, 4, 5, 6, 7, 8),
        actions AS (
            INSERT INTO action_tallies AS t (run_id, arm, many_recipients, weight_bin, donor_group, notifications, meaningful_actions, predicted)
            SELECT run_id, arm, many_recipients, weight_bin, donor_group, sum(notifications), sum(actions), sum(weight)
            FROM by_kind GROUP BY 1, 2, 3, 4, 5
            ON CONFLICT ON CONSTRAINT pk_action_tallies DO UPDATE SET
                notifications = t.notifications + excluded.notifications,
                meaningful_actions = t.meaningful_actions + excluded.meaningful_actions,
                predicted = t.predicted + excluded.predicted)
        INSERT INTO group_tallies AS t (region_id, date, blood_type, expected, notifications)
        SELECT region_id, visit_date, coalesce(blood_type, -1), sum(expected), sum(notifications)
        FROM by_kind WHERE visit_date IS NOT NULL GROUP BY 1, 2, 3 ORDER BY 1, 2, 3
        ON CONFLICT ON CONSTRAINT pk_group_tallies DO UPDATE SET
            expected = t.expected + excluded.expected, notifications = t.notifications + excluded.notifications
    $q$;

    PERFORM cancel_lapsed(lapsed || closed, 'donor');
    IF erased IS NOT NULL THEN
        EXECUTE $q$UPDATE notifications SET status = 'cancelled' WHERE id = ANY($1)$q$ USING erased;
        EXECUTE 'DELETE FROM notifications WHERE id = ANY($1)' USING erased;
    END IF;
    RETURN NULL;
END $$;

-- Keeps the aggregates and the K-day limit in step with acks, cancellations and feedback. Aggregate rows are taken in key
-- order, so that senders do not deadlock on them.
CREATE OR REPLACE FUNCTION on_notifications_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO action_tallies AS t (run_id, arm, many_recipients, weight_bin, donor_group, notifications, meaningful_actions, predicted)
    SELECT run_id, arm, candidates > 1, weight_bin(weight), donor_group(arm, donor_id), sum(sign), sum(sign * meaningful_action::int), sum(sign * weight)
    FROM (SELECT *, 1 AS sign FROM new_rows UNION ALL SELECT *, -1 FROM old_rows) AS change
    WHERE status IN ('chosen', 'sent') GROUP BY 1, 2, 3, 4, 5
    HAVING sum(sign) <> 0 OR sum(sign * meaningful_action::int) <> 0 OR abs(sum(sign * weight)) > 1e-9 ORDER BY 1, 2, 3, 4, 5
    ON CONFLICT ON CONSTRAINT pk_action_tallies DO UPDATE SET
        notifications = t.notifications + excluded.notifications,
        meaningful_actions = t.meaningful_actions + excluded.meaningful_actions,
        predicted = t.predicted + excluded.predicted;

    INSERT INTO ledger AS l (run_id, arm, recipient_id, weight, rand_weight, max_weight, notifications, meaningful_actions)
    SELECT run_id, arm, recipient_id, 0, 0, 0, 0, sum(sign)
    FROM (SELECT *, 1 AS sign FROM new_rows UNION ALL SELECT *, -1 FROM old_rows) AS change
    WHERE meaningful_action AND appeal_id IS NULL GROUP BY 1, 2, 3 HAVING sum(sign) <> 0 ORDER BY 1, 2, 3
    ON CONFLICT ON CONSTRAINT pk_ledger DO UPDATE SET meaningful_actions = l.meaningful_actions + excluded.meaningful_actions;

    -- A failure frees the donor.
    IF EXISTS (SELECT FROM new_rows WHERE status = 'failed') THEN
        EXECUTE $q$
            UPDATE donors d SET last_notified_on = d.previous_notified_on
            FROM new_rows n WHERE n.status = 'failed' AND d.id = n.donor_id AND d.last_notified_on = n.date
        $q$;
    END IF;

    -- One that turns out to have arrived after all binds the donor again, and stops the one chosen in its place.
    IF EXISTS (SELECT FROM old_rows WHERE status = 'failed') THEN
        EXECUTE $q$
            UPDATE donors d SET
                last_notified_on = greatest(d.last_notified_on, arrived.date),
                previous_notified_on = greatest(d.previous_notified_on, arrived.date)
            FROM (
                SELECT n.donor_id, max(n.date) AS date FROM new_rows n JOIN old_rows o USING (id)
                WHERE o.status = 'failed' AND n.status = 'sent' GROUP BY 1) AS arrived
            WHERE d.id = arrived.donor_id
        $q$;
        EXECUTE $q$
            UPDATE notifications later SET status = 'cancelled'
            FROM new_rows n JOIN old_rows o USING (id), batches b, regions r, donors d
            WHERE o.status = 'failed' AND n.status = 'sent' AND later.donor_id = n.donor_id AND later.status = 'chosen'
                AND b.id = later.run_id AND b.expires_at > matching_now() AND r.id = later.region_id AND d.id = n.donor_id
                AND later.date < n.date
                    + least_gap(donor_gap(d, r.k), later.appeal_id IS NOT NULL, d.urgent_appeals, r.appeal_gap_days)
        $q$;
    END IF;
    RETURN NULL;
END $$;

-- A notification that fails or is cancelled frees its part of a slot, and one that arrives after all takes it again.
CREATE FUNCTION on_visits_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO visit_tallies AS t (recipient_id, date, expected, notifications, meaningful_actions, largest)
    SELECT recipient_id, visit_date, sum(sign * expected_visits), sum(sign), sum(sign * meaningful_action::int), 0
    FROM (SELECT *, 1 AS sign FROM new_rows UNION ALL SELECT *, -1 FROM old_rows) AS change
    WHERE status IN ('chosen', 'sent') AND visit_date IS NOT NULL GROUP BY 1, 2
    HAVING sum(sign) <> 0 OR sum(sign * meaningful_action::int) <> 0 OR abs(sum(sign * expected_visits)) > 1e-9 ORDER BY 1, 2
    ON CONFLICT ON CONSTRAINT pk_visit_tallies DO UPDATE SET
        expected = CASE t.notifications + excluded.notifications WHEN 0 THEN 0 ELSE t.expected + excluded.expected END,
        notifications = t.notifications + excluded.notifications,
        meaningful_actions = t.meaningful_actions + excluded.meaningful_actions;

    INSERT INTO group_tallies AS t (region_id, date, blood_type, expected, notifications)
    SELECT region_id, visit_date, coalesce(blood_type, -1), sum(sign * expected_visits), sum(sign)
    FROM (SELECT *, 1 AS sign FROM new_rows UNION ALL SELECT *, -1 FROM old_rows) AS change
    WHERE status IN ('chosen', 'sent') AND visit_date IS NOT NULL GROUP BY 1, 2, 3
    HAVING sum(sign) <> 0 OR abs(sum(sign * expected_visits)) > 1e-9 ORDER BY 1, 2, 3
    ON CONFLICT ON CONSTRAINT pk_group_tallies DO UPDATE SET
        expected = CASE t.notifications + excluded.notifications WHEN 0 THEN 0 ELSE t.expected + excluded.expected END,
        notifications = t.notifications + excluded.notifications;
    RETURN NULL;
END $$;

CREATE TRIGGER visits_changed AFTER UPDATE ON notifications REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
FOR EACH STATEMENT EXECUTE FUNCTION on_visits_changed();

-- Hashes do not compress, and a slice of an uncompressed value is read without the rest.
ALTER TABLE expired_runs ALTER COLUMN donor_hashes SET STORAGE EXTERNAL;
