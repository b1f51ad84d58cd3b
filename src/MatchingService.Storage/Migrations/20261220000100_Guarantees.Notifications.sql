-- Joins to transition tables go through EXECUTE, which plans each time: they hold one row or a million.

CREATE FUNCTION donor_is_barred(donor donors, day date, donation_interval_days int) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT donor.opted_out
        OR coalesce(donor.paused_until >= day, false)
        OR coalesce(greatest(donor.last_donated_on, donor.reported_donation_on) + donation_interval_days > day, false)
$$;

CREATE FUNCTION weight_bin(weight float8) RETURNS int LANGUAGE sql IMMUTABLE
RETURN width_bucket(weight, '{0.005,0.01,0.015,0.02,0.025,0.03,0.035,0.04,0.05,0.06,0.08,0.1,0.15,0.2,0.3,0.4,0.5,0.7}'::float8[]);

-- Donors repeat, so an experiment takes its variance from the spread among 64 fixed groups of them.
CREATE FUNCTION donor_group(arm text, donor_id text) RETURNS int LANGUAGE sql IMMUTABLE
RETURN CASE arm WHEN '' THEN 0 ELSE (hashtextextended(donor_id, 0) & 63)::int END;

-- The K-day limit. Marking each donor takes their row lock, so a rival run or an opt-out either comes first and is seen
-- here, or waits and then sees these notifications. The settings keep the planner from reading every donor to find these.
CREATE FUNCTION on_notifications_added() RETURNS trigger LANGUAGE plpgsql
SET enable_hashjoin = off SET enable_mergejoin = off SET enable_seqscan = off SET jit = off AS $$
DECLARE
    unmarked bigint;
    barred uuid[];
    erased uuid[];
BEGIN
    EXECUTE $q$
        WITH marked AS (
            UPDATE donors d SET previous_notified_on = d.last_notified_on, last_notified_on = n.date
            FROM added n JOIN regions r ON r.id = n.region_id
            WHERE d.id = n.donor_id AND (d.last_notified_on IS NULL OR d.last_notified_on + r.k <= n.date)
            RETURNING n.id, donor_is_barred(d, n.date, r.donation_interval_days) AS barred)
        SELECT (SELECT count(*) FROM added) - count(*), array_agg(id) FILTER (WHERE barred) FROM marked
    $q$ INTO unmarked, barred;

    IF unmarked > 0 THEN
        EXECUTE 'SELECT array_agg(id) FROM added n WHERE NOT EXISTS (SELECT FROM donors d WHERE d.id = n.donor_id)' INTO erased;
        IF unmarked > coalesce(cardinality(erased), 0) THEN
            RAISE EXCEPTION 'A donor would be notified twice within K days.' USING ERRCODE = 'MS001';
        END IF;
    END IF;

    INSERT INTO action_tallies AS t (run_id, arm, many_recipients, weight_bin, donor_group, notifications, meaningful_actions, predicted)
    SELECT run_id, arm, candidates > 1, weight_bin(weight), donor_group(arm, donor_id), count(*), count(*) FILTER (WHERE meaningful_action), sum(weight)
    FROM added WHERE status IN ('chosen', 'sent') GROUP BY 1, 2, 3, 4, 5
    ON CONFLICT ON CONSTRAINT pk_action_tallies DO UPDATE SET
        notifications = t.notifications + excluded.notifications,
        meaningful_actions = t.meaningful_actions + excluded.meaningful_actions,
        predicted = t.predicted + excluded.predicted;

    IF barred || erased IS NOT NULL THEN
        EXECUTE $q$UPDATE notifications SET status = 'cancelled' WHERE id = ANY($1)$q$ USING barred || erased;
        EXECUTE 'DELETE FROM notifications WHERE id = ANY($1)' USING erased;
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER added AFTER INSERT ON notifications REFERENCING NEW TABLE AS added
FOR EACH STATEMENT EXECUTE FUNCTION on_notifications_added();

-- Keeps the aggregates and the K-day limit in step with acks, cancellations and feedback. Aggregate rows are taken in key
-- order, so that senders do not deadlock on them.
CREATE FUNCTION on_notifications_changed() RETURNS trigger LANGUAGE plpgsql AS $$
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
    WHERE meaningful_action GROUP BY 1, 2, 3 HAVING sum(sign) <> 0 ORDER BY 1, 2, 3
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
            FROM new_rows n JOIN old_rows o USING (id), runs, regions r
            WHERE o.status = 'failed' AND n.status = 'sent' AND later.donor_id = n.donor_id AND later.status = 'chosen'
                AND runs.id = later.run_id AND runs.expires_at > matching_now() AND r.id = later.region_id AND later.date < n.date + r.k
        $q$;
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER changed AFTER UPDATE ON notifications REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
FOR EACH STATEMENT EXECUTE FUNCTION on_notifications_changed();
