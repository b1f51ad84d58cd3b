-- Whether a booking stands for the same visit as an appointment of its donor. At the same site it may be for another
-- date, unless that was over before the appointment was made. An earlier cancellation replaces nothing.
CREATE FUNCTION replaces_appointment(booking bookings, recipient_id text, date date, booked_on date, notification_id uuid)
RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT NOT booking.is_appointment AND CASE
        WHEN booking.notification_id = notification_id THEN true
        WHEN booking.status = 'cancelled' AND booking.booked_on < booked_on THEN false
        WHEN booking.date = date THEN recipient_id IN ('', booking.recipient_id)
        ELSE booking.recipient_id = recipient_id AND booking.date >= booked_on END
$$;
