-- An appeal would have been made under the baselines too, so it takes its donors from them as it does from us.
CREATE FUNCTION take_donors_from_rand() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    UPDATE donors d SET rand_notified_on = n.date FROM new_rows n
    WHERE n.appeal_id IS NOT NULL AND d.id = n.donor_id AND d.rand_notified_on < n.date
$q$ $$;
