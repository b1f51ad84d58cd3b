-- A failed send that turns out to have arrived after all stops the notification that was chosen in its place.
CREATE FUNCTION cancel_replacements() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    UPDATE notifications later SET status = 'cancelled'
    FROM new_rows n JOIN old_rows o USING (id), batches b, regions r, donors d
    WHERE o.status = 'failed' AND n.status = 'sent' AND later.donor_id = n.donor_id AND later.status = 'chosen'
        AND b.id = later.run_id AND b.expires_at > matching_now() AND r.id = later.region_id AND d.id = n.donor_id
        AND later.date < n.date + least_gap(d, r, later.appeal_id IS NOT NULL)
$q$ $$;
