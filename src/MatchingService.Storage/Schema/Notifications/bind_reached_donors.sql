-- A failed send that turns out to have arrived after all binds its donor again.
CREATE FUNCTION bind_reached_donors() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    UPDATE donors d SET
        last_notified_on = greatest(d.last_notified_on, arrived.date),
        previous_notified_on = greatest(d.previous_notified_on, arrived.date)
    FROM (
        SELECT n.donor_id, max(n.date) AS date FROM new_rows n JOIN old_rows o USING (id)
        WHERE o.status = 'failed' AND n.status = 'sent' GROUP BY 1) AS arrived
    WHERE d.id = arrived.donor_id
$q$ $$;
