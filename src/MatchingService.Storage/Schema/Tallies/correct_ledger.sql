-- A notification that fails or is cancelled gives its weight back, and takes it again if it turns out to have arrived.
-- docs/fairness.md explains what each case does to the baselines. One with no baseline gives nothing back.
CREATE FUNCTION correct_ledger() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    INSERT INTO ledger AS l (
        run_id, arm, recipient_id, priority, weight, rand_weight, max_weight, notifications, meaningful_actions,
        failed, cancelled, cancelled_weight, closed_weight, rand_correction, max_correction)
    SELECT run_id, arm, recipient_id, 1, -sum(lost * weight), 0, 0, 0, sum(sign * meaningful_action::int),
        sum(lost * (status = 'failed')::int),
        sum(lost * (status = 'cancelled')::int),
        sum(lost * weight * withdrawn::int),
        sum(lost * weight * closed::int),
        coalesce(-sum(lost * rand_weight * (NOT closed)::int), 0),
        coalesce(-sum(lost * max_weight * (NOT closed)::int), 0)
    FROM $q$ || signed_rows('UPDATE') || $q$,
        LATERAL (SELECT sign * (status IN ('failed', 'cancelled') AND rand_attempt IS NOT NULL)::int AS lost,
            (status = 'cancelled' AND rand_attempt <= 1) IS TRUE AS withdrawn) AS fate,
        LATERAL (SELECT (withdrawn AND cancel_reason = 'recipient') IS TRUE AS closed) AS cause
    WHERE appeal_id IS NULL AND (lost <> 0 OR meaningful_action)
    GROUP BY 1, 2, 3 ORDER BY 1, 2, 3
    ON CONFLICT ON CONSTRAINT pk_ledger DO UPDATE SET
        -- Rounding must not leave a trace of weight where no notification is left.
        weight = CASE l.failed + l.cancelled + excluded.failed + excluded.cancelled
            WHEN l.notifications THEN 0 ELSE greatest(0, l.weight + excluded.weight) END,
        meaningful_actions = l.meaningful_actions + excluded.meaningful_actions,
        failed = l.failed + excluded.failed,
        cancelled = l.cancelled + excluded.cancelled,
        cancelled_weight = l.cancelled_weight + excluded.cancelled_weight,
        closed_weight = l.closed_weight + excluded.closed_weight,
        rand_correction = l.rand_correction + excluded.rand_correction,
        max_correction = l.max_correction + excluded.max_correction
$q$ $$;
