-- One pass over the notifications serves both tallies.
CREATE FUNCTION tally_actions_and_groups(operation text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    WITH by_kind AS (
        SELECT run_id, arm, candidates > 1 AS many_recipients, weight_bin(weight), donor_group(arm, donor_id),
            region_id, visit_date, blood_type, sum(sign) AS notifications, sum(sign * meaningful_action::int) AS actions,
            sum(sign * weight) AS weight, sum(sign * expected_visits) AS expected
        FROM $q$ || signed_rows(operation) || $q$ WHERE status IN ('chosen', 'sent') GROUP BY 1, 2, 3, 4, 5, 6, 7, 8),
    actions AS (
        INSERT INTO action_tallies AS t (run_id, arm, many_recipients, weight_bin, donor_group, notifications, meaningful_actions, predicted)
        SELECT run_id, arm, many_recipients, weight_bin, donor_group, sum(notifications), sum(actions), sum(weight)
        FROM by_kind GROUP BY 1, 2, 3, 4, 5
        HAVING sum(notifications) <> 0 OR sum(actions) <> 0 OR abs(sum(weight)) > 1e-9 ORDER BY 1, 2, 3, 4, 5
        ON CONFLICT ON CONSTRAINT pk_action_tallies DO UPDATE SET
            notifications = t.notifications + excluded.notifications,
            meaningful_actions = t.meaningful_actions + excluded.meaningful_actions,
            predicted = t.predicted + excluded.predicted)
    INSERT INTO group_tallies AS t (region_id, date, blood_type, expected, notifications)
    SELECT region_id, visit_date, coalesce(blood_type, -1), sum(expected), sum(notifications)
    FROM by_kind WHERE visit_date IS NOT NULL GROUP BY 1, 2, 3
    HAVING sum(notifications) <> 0 OR abs(sum(expected)) > 1e-9 ORDER BY 1, 2, 3
    ON CONFLICT ON CONSTRAINT pk_group_tallies DO UPDATE SET
        expected = CASE t.notifications + excluded.notifications WHEN 0 THEN 0 ELSE t.expected + excluded.expected END,
        notifications = t.notifications + excluded.notifications
$q$ $$;
