CREATE FUNCTION replace_appointments() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    DELETE FROM bookings a USING new_rows b
    WHERE a.is_appointment AND a.donor_id = b.donor_id
        AND replaces_appointment(b::bookings, a.recipient_id, a.date, a.booked_on, a.notification_id)
$q$ $$;
