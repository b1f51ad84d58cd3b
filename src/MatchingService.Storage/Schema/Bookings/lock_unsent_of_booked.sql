-- Today's unsent notifications of the bookings' donors, from the id $1 on. One that is credited with a booking has
-- arrived, and is left out.
CREATE FUNCTION lock_unsent_of_booked(operation text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT format($q$
    SELECT array_agg(id) FROM (
        SELECT n.id FROM notifications n JOIN batches b ON b.id = n.run_id
        WHERE n.id >= $1 AND n.status = 'chosen' AND b.expires_at > matching_now()
            AND n.donor_id IN (SELECT donor_id FROM %1$s)
            AND NOT EXISTS (SELECT FROM %1$s WHERE notification_id = n.id)
        ORDER BY n.id FOR NO KEY UPDATE OF n) AS unsent
$q$, signed_rows(operation)) $$;
