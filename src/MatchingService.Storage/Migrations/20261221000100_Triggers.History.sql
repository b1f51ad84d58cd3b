-- Donors who are stored already keep NULL, which is unknown, until the nightly job has counted their notifications. So
-- this migration rewrites no row.
ALTER TABLE donors ALTER COLUMN notification_count SET DEFAULT 0;

-- A list without one copy of each item that is taken.
CREATE FUNCTION list_without(list text[], taken text[]) RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT unnest(list) EXCEPT ALL SELECT unnest(taken));

-- Keeps each donor's history in step with failed sends, feedback, and feedback that is taken back. Retention drops whole
-- tables, which fires no trigger, so the history outlives the notifications. A donor who is not yet counted is updated
-- all the same: the row lock is what orders this against the counting.
CREATE FUNCTION on_history_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF EXISTS (SELECT FROM new_rows WHERE status = 'failed' OR meaningful_action)
        OR EXISTS (SELECT FROM old_rows WHERE status = 'failed' OR meaningful_action) THEN
        EXECUTE $q$
            WITH each_notification AS (
                SELECT donor_id, recipient_id, sum(sign * (status <> 'failed')::int) AS arrived, sum(sign * meaningful_action::int) AS acted
                FROM (SELECT *, 1 AS sign FROM new_rows UNION ALL SELECT *, -1 FROM old_rows) AS change
                GROUP BY id, donor_id, recipient_id),
            each_donor AS (
                SELECT donor_id, sum(arrived) AS arrived,
                    array_agg(recipient_id) FILTER (WHERE acted > 0) AS added,
                    array_agg(recipient_id) FILTER (WHERE acted < 0) AS taken
                FROM each_notification WHERE arrived <> 0 OR acted <> 0 GROUP BY 1)
            UPDATE donors d SET
                notification_count = d.notification_count + c.arrived,
                acted_at = CASE WHEN c.taken IS NULL THEN d.acted_at || c.added
                    ELSE nullif(list_without(d.acted_at || c.added, c.taken), '{}') END
            FROM each_donor c WHERE d.id = c.donor_id
        $q$;
    END IF;
    RETURN NULL;
END $$;

-- Triggers fire in order of name. This one is last, so that feedback takes the tallies before the donors, as it always has.
CREATE TRIGGER write_history AFTER UPDATE ON notifications REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
FOR EACH STATEMENT EXECUTE FUNCTION on_history_changed();
