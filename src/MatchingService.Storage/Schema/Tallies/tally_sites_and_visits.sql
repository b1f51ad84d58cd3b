-- One pass over the notifications serves all three tallies. It gives the dates that it changed, each with its largest part.
-- A notification that fails or is cancelled frees its part of a slot, and one that arrives after all takes it again.
-- The 19th feature is the catalogue's familiarity.
CREATE FUNCTION tally_sites_and_visits(operation text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    WITH by_site AS (
        SELECT run_id, recipient_id, distance_band(distance_km) AS band, visit_date,
            coalesce(nullif(features[19], 'NaN')::int + 1, 0) AS familiarity, sum(sign)::int AS notifications,
            sum(sign * meaningful_action::int)::int AS actions, sum(sign * expected_visits) AS expected, max(expected_visits) AS largest,
            sum(sign * weight) AS weight
        FROM $q$ || signed_rows(operation) || $q$ WHERE status IN ('chosen', 'sent') GROUP BY 1, 2, 3, 4, 5
        HAVING sum(sign) <> 0 OR sum(sign * meaningful_action::int) <> 0 OR abs(sum(sign * expected_visits)) > 1e-9),
    sites AS (
        INSERT INTO site_tallies AS t (run_id, recipient_id, band, familiarity, notifications, meaningful_actions)
        SELECT run_id, recipient_id, band, familiarity, sum(notifications), sum(actions)
        FROM by_site GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4
        ON CONFLICT ON CONSTRAINT pk_site_tallies DO UPDATE SET
            notifications = t.notifications + excluded.notifications,
            meaningful_actions = t.meaningful_actions + excluded.meaningful_actions),
    invitations AS (
        INSERT INTO invitation_tallies AS t (run_id, recipient_id, visit_date, notifications, weight, expected)
        SELECT run_id, recipient_id, visit_date, sum(notifications), sum(weight), sum(expected)
        FROM by_site WHERE visit_date IS NOT NULL GROUP BY 1, 2, 3
        HAVING sum(notifications) <> 0 OR abs(sum(weight)) > 1e-9 ORDER BY 1, 2, 3
        ON CONFLICT ON CONSTRAINT pk_invitation_tallies DO UPDATE SET
            notifications = t.notifications + excluded.notifications,
            weight = t.weight + excluded.weight,
            expected = t.expected + excluded.expected),
    by_date AS (
        SELECT recipient_id, visit_date AS date, sum(expected) AS expected, sum(notifications) AS notifications,
            sum(actions) AS actions, max(largest) AS largest
        FROM by_site WHERE visit_date IS NOT NULL GROUP BY 1, 2),
    visits AS (
        INSERT INTO visit_tallies AS t (recipient_id, date, expected, notifications, meaningful_actions, largest)
        SELECT * FROM by_date ORDER BY 1, 2
        ON CONFLICT ON CONSTRAINT pk_visit_tallies DO UPDATE SET
            expected = CASE t.notifications + excluded.notifications WHEN 0 THEN 0 ELSE t.expected + excluded.expected END,
            notifications = t.notifications + excluded.notifications,
            meaningful_actions = t.meaningful_actions + excluded.meaningful_actions,
            largest = greatest(t.largest, excluded.largest))
    SELECT array_agg(recipient_id) AS recipient_ids, array_agg(date) AS dates, array_agg(largest) AS largest FROM by_date
$q$ $$;
