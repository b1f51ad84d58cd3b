-- An appeal would have been made under the baselines too. So it takes its donors and its slots from them as it does
-- from us, and no recipient is owed what an appeal has used.
CREATE FUNCTION on_appeal_notifications_added() RETURNS trigger LANGUAGE plpgsql
SET enable_hashjoin = off SET enable_mergejoin = off SET enable_seqscan = off SET jit = off AS $$
BEGIN
    EXECUTE $q$
        UPDATE donors d SET rand_notified_on = n.date FROM added n
        WHERE n.appeal_id IS NOT NULL AND d.id = n.donor_id AND d.rand_notified_on < n.date
    $q$;

    UPDATE baseline_tallies t SET rand = rand + visits, max = max + visits
    FROM (
        SELECT recipient_id, visit_date, sum(expected_visits) AS visits FROM added
        WHERE appeal_id IS NOT NULL AND status IN ('chosen', 'sent') GROUP BY 1, 2) AS filled
    WHERE t.recipient_id = filled.recipient_id AND t.date = filled.visit_date;
    RETURN NULL;
END $$;

CREATE TRIGGER added_by_appeal AFTER INSERT ON notifications REFERENCING NEW TABLE AS added
FOR EACH STATEMENT EXECUTE FUNCTION on_appeal_notifications_added();

-- The baselines get back the donor of a send that failed, and the slots of any notification that is lost.
CREATE FUNCTION on_appeal_notifications_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NOT EXISTS (SELECT FROM new_rows WHERE appeal_id IS NOT NULL AND status <> 'chosen') THEN
        RETURN NULL;
    END IF;

    EXECUTE $q$
        UPDATE donors d SET rand_notified_on = d.last_notified_on FROM new_rows n
        WHERE n.appeal_id IS NOT NULL AND n.status = 'failed' AND d.id = n.donor_id AND d.rand_notified_on = n.date
    $q$;

    UPDATE baseline_tallies t SET rand = greatest(0, rand + visits), max = greatest(0, max + visits)
    FROM (
        SELECT recipient_id, visit_date, sum(sign * expected_visits) AS visits
        FROM (SELECT *, 1 AS sign FROM new_rows UNION ALL SELECT *, -1 FROM old_rows) AS change
        WHERE appeal_id IS NOT NULL AND status IN ('chosen', 'sent') GROUP BY 1, 2 HAVING sum(sign) <> 0) AS filled
    WHERE t.recipient_id = filled.recipient_id AND t.date = filled.visit_date;
    RETURN NULL;
END $$;

-- Triggers fire in order of name. This one follows `changed`, which frees the donor, and `visits_changed`, since a run
-- also takes visit tallies before those of the baselines.
CREATE TRIGGER visits_of_appeals_changed AFTER UPDATE ON notifications
REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
FOR EACH STATEMENT EXECUTE FUNCTION on_appeal_notifications_changed();
