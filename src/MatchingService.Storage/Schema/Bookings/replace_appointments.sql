CREATE FUNCTION replace_appointments(donor_ids text[]) RETURNS void LANGUAGE plpgsql SET plan_cache_mode = force_custom_plan AS $$
BEGIN
    DELETE FROM bookings a WHERE a.is_appointment AND a.donor_id = ANY(donor_ids) AND EXISTS (
        SELECT FROM bookings b
        WHERE b.donor_id = a.donor_id AND replaces_appointment(b, a.recipient_id, a.date, a.booked_on, a.notification_id) OFFSET 0);
END $$;
