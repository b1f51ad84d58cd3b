-- Ledger rows of the first release record no priority, and keep the one that their recipient has now.
INSERT INTO first_release_priorities (recipient_id, priority) SELECT id, priority FROM recipients;

-- A notification that fails or is cancelled gives its weight back, and takes it again if it turns out to have arrived.
-- docs/fairness.md explains what each case does to the baselines. A notification without a baseline is of the first
-- release, and changes nothing.
CREATE FUNCTION on_ledger_notifications_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO ledger AS l (
        run_id, arm, recipient_id, weight, rand_weight, max_weight, notifications, meaningful_actions,
        failed, cancelled, cancelled_weight, closed_weight, rand_correction, max_correction)
    SELECT run_id, arm, recipient_id, -sum(sign * weight), 0, 0, 0, 0,
        sum(sign * (status = 'failed')::int),
        sum(sign * (status = 'cancelled')::int),
        sum(sign * weight * (status = 'cancelled' AND first_try)::int),
        sum(sign * weight * closed::int),
        -sum(sign * rand_weight * (NOT closed)::int),
        -sum(sign * max_weight * (NOT closed)::int)
    FROM (SELECT *, 1 AS sign FROM new_rows UNION ALL SELECT *, -1 FROM old_rows) AS change,
        LATERAL (SELECT rand_attempt <= 1 AS first_try) AS attempt,
        LATERAL (SELECT (status = 'cancelled' AND cancel_reason = 'recipient' AND first_try) IS TRUE AS closed) AS cause
    WHERE status IN ('failed', 'cancelled') AND rand_attempt IS NOT NULL
    GROUP BY 1, 2, 3 ORDER BY 1, 2, 3
    ON CONFLICT ON CONSTRAINT pk_ledger DO UPDATE SET
        -- Rounding must not leave a trace of weight where no notification is left.
        weight = CASE l.failed + l.cancelled + excluded.failed + excluded.cancelled
            WHEN l.notifications THEN 0 ELSE greatest(0, l.weight + excluded.weight) END,
        failed = l.failed + excluded.failed,
        cancelled = l.cancelled + excluded.cancelled,
        cancelled_weight = l.cancelled_weight + excluded.cancelled_weight,
        closed_weight = l.closed_weight + excluded.closed_weight,
        rand_correction = l.rand_correction + excluded.rand_correction,
        max_correction = l.max_correction + excluded.max_correction;
    RETURN NULL;
END $$;

-- Triggers fire in order of name. This one must follow `changed`, so that every writer takes action tallies first and
-- ledger rows second.
CREATE TRIGGER ledger_changed AFTER UPDATE ON notifications REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
FOR EACH STATEMENT EXECUTE FUNCTION on_ledger_notifications_changed();

-- What is left of a whole after a part is taken, from 0 to 1. Rounding error counts as nothing left.
CREATE FUNCTION share_left(whole float8, taken float8) RETURNS float8 LANGUAGE sql IMMUTABLE
RETURN CASE WHEN whole = 0 THEN 1 WHEN taken > whole * (1 - 1e-9) THEN 0 ELSE 1 - taken / whole END;

CREATE FUNCTION on_recipient_left() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO departures (region_id, recipient_id, left_at) VALUES (OLD.region_id, OLD.id, matching_now())
    ON CONFLICT ON CONSTRAINT pk_departures DO UPDATE SET left_at = excluded.left_at;
    RETURN NULL;
END $$;

CREATE TRIGGER departed AFTER UPDATE ON recipients FOR EACH ROW
WHEN (NOT OLD.retired AND (NEW.retired OR NEW.region_id <> OLD.region_id)) EXECUTE FUNCTION on_recipient_left();

-- The model that scored an arm of a run. A run of the first release had one model for all its arms.
CREATE FUNCTION model_of(run uuid, arm text) RETURNS text LANGUAGE sql STABLE
RETURN (
    SELECT coalesce(model_id, (SELECT one ->> 'modelId' FROM jsonb_array_elements(arms) AS one WHERE one ->> 'name' = arm))
    FROM runs WHERE id = run);
