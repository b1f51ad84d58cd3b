-- A send that failed frees its donor. Where it was an appeal's, the baselines get the donor back too.
CREATE FUNCTION free_unreached_donors() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    UPDATE donors d SET last_notified_on = d.previous_notified_on
    FROM new_rows n WHERE n.status = 'failed' AND d.id = n.donor_id AND d.last_notified_on = n.date;

    UPDATE donors d SET rand_notified_on = d.last_notified_on
    FROM new_rows n WHERE n.status = 'failed' AND n.appeal_id IS NOT NULL AND d.id = n.donor_id AND d.rand_notified_on = n.date
$q$ $$;
