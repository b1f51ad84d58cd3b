-- Today's unsent notifications, from the id $1 on, of the donors in whom a field that a rule reads has changed.
CREATE FUNCTION unsent_of_changed_donors() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    SELECT array_agg(n.id) FROM notifications n JOIN batches b ON b.id = n.run_id
    WHERE n.id >= $1 AND n.status = 'chosen' AND b.expires_at > matching_now() AND n.donor_id IN (
        SELECT id FROM (
            SELECT id, {{donors}} FROM new_rows
            EXCEPT
            SELECT id, {{donors}} FROM old_rows) AS changed)
$q$ $$;
