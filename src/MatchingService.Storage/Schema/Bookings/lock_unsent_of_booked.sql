-- Today's unsent notifications of some donors. One that is credited with a booking has arrived, and is left out.
-- Today's ids are newer than the statistics, so a join with the bookings could be planned as a loop over both.
CREATE FUNCTION lock_unsent_of_booked(donor_ids text[]) RETURNS uuid[] LANGUAGE plpgsql SET plan_cache_mode = force_custom_plan AS $$
DECLARE
    first_id uuid := first_live_id();
BEGIN
    RETURN ARRAY(
        SELECT n.id FROM notifications n
        WHERE n.id >= first_id AND n.status = 'chosen' AND n.donor_id = ANY(donor_ids)
            AND EXISTS (SELECT FROM batches b WHERE b.id = n.run_id AND b.expires_at > matching_now())
            AND NOT EXISTS (SELECT FROM bookings b WHERE b.donor_id = n.donor_id AND b.notification_id = n.id OFFSET 0)
        ORDER BY n.id FOR NO KEY UPDATE OF n);
END $$;
