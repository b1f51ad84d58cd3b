-- The K-day limit. Marking a donor takes their row lock, so a rival run or an opt-out either comes first and is seen
-- here, or waits and then sees these notifications.
--
-- It marks the donors of $2 new notifications in the region $1, whose id is $5: those of the ids $3, or all where that is
-- null. It gives $4 with the ids that may have lapsed since they were chosen, and then the ids that it could not mark.
-- An appeal has a radius and groups of its own, so all of its notifications are left to cancel_lapsed to judge.
-- Without likely donors it looks each one up: recipients are best hashed, and ANY cannot be.
CREATE FUNCTION mark_donors(likely text) RETURNS text LANGUAGE sql STABLE AS $$ SELECT format($q$
    WITH marked AS (
        UPDATE donors d SET previous_notified_on = d.last_notified_on, last_notified_on = n.date,
            notification_count = d.notification_count + 1,
            rand_notified_on = CASE WHEN %3$L AND n.rand_attempt > 0 THEN n.date ELSE d.rand_notified_on END
        FROM (
            SELECT n.id, donor_id, date, coalesce(visit_date, date) AS visit_date, appeal_id, rand_attempt,
                p.region_id, p.latitude, p.longitude, p.product, p.blood_types
            FROM new_rows n LEFT JOIN recipients p ON p.id = n.recipient_id WHERE %1$s OFFSET 0) AS n
        WHERE %2$s AND ($1).id IS NOT NULL AND (d.last_notified_on IS NULL OR n.date >= d.last_notified_on + CASE
            WHEN n.appeal_id IS NOT NULL AND d.urgent_appeals AND EXISTS (SELECT FROM appeals WHERE id = n.appeal_id)
            THEN ($1).appeal_gap_days ELSE ($1).k END)
        RETURNING n.id, n.appeal_id IS NOT NULL OR n.region_id <> $5
            OR donor_is_barred(d, $1, n.product, n.date, n.visit_date, false)
            OR NOT edge_exists(d, n.region_id, n.latitude, n.longitude, n.product, n.blood_types, ($1).radius_km) AS lapsed)
    SELECT $4 || array_agg(id) FILTER (WHERE lapsed),
        CASE WHEN count(*) < $2 THEN ARRAY(SELECT id FROM new_rows n WHERE %1$s EXCEPT SELECT id FROM marked) END
    FROM marked
$q$,
    'n.region_id = $5 AND ($3 IS NULL OR (n.id IN (SELECT unnest($3))) IS TRUE)',
    coalesce('d.id = n.donor_id AND ' || likely, 'd.id = ANY(ARRAY[n.donor_id])'),
    -- A run asks for this where rand would have notified each donor whom it tried, and so spares them a second update.
    current_setting('matching.marks_rand_turns', true) = 'true')
$$;
