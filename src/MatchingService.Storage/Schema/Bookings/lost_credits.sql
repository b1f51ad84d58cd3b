-- The actions that only a booking reported, and that none does any longer. A cancellation or a no-show loses nothing,
-- since the donor did answer.
CREATE FUNCTION lost_credits() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    SELECT array_agg(f.notification_id) AS ids, array_agg(f.action) AS actions
    FROM old_rows o, LATERAL (SELECT * FROM feedback WHERE notification_id = o.notification_id OFFSET 0) AS f
    WHERE f.of_booking AND NOT EXISTS (
        SELECT FROM bookings b WHERE b.donor_id = o.donor_id AND b.notification_id = f.notification_id AND NOT b.is_appointment
            AND (f.action = 'appointment' OR b.status = 'donated') OFFSET 0)
$q$ $$;
