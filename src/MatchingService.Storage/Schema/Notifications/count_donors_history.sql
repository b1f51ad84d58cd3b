-- Keeps each donor's history in step with failed sends, feedback, and feedback that is taken back. Retention drops whole
-- tables, which fires no trigger, so the history outlives the notifications.
CREATE FUNCTION count_donors_history() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    WITH each_notification AS (
        SELECT donor_id, recipient_id, sum(sign * (status <> 'failed')::int) AS arrived, sum(sign * meaningful_action::int) AS acted
        FROM $q$ || signed_rows('UPDATE') || $q$ GROUP BY id, donor_id, recipient_id),
    each_donor AS (
        SELECT donor_id, sum(arrived) AS arrived,
            array_agg(recipient_id) FILTER (WHERE acted > 0) AS added,
            array_agg(recipient_id) FILTER (WHERE acted < 0) AS taken
        FROM each_notification WHERE arrived <> 0 OR acted <> 0 GROUP BY 1)
    UPDATE donors d SET
        notification_count = d.notification_count + c.arrived,
        acted_at = CASE WHEN c.taken IS NULL THEN d.acted_at || c.added
            ELSE nullif(ARRAY(SELECT unnest(d.acted_at || c.added) EXCEPT ALL SELECT unnest(c.taken)), '{}') END
    FROM each_donor c WHERE d.id = c.donor_id
$q$ $$;
