-- Does what time alone causes: a new day's reminders, the lapse of what has passed, and the events of hours that open.
-- Where there is nothing to do it takes no lock and writes nothing.
CREATE FUNCTION follow_the_clock() RETURNS void LANGUAGE plpgsql SET jit = off AS $$
DECLARE
    region_ids text[];
BEGIN
    IF NOT EXISTS (SELECT FROM turned_clocks()) AND NOT EXISTS (SELECT FROM unannounced_follow_ups()) THEN
        RETURN;
    END IF;

    PERFORM lock_follow_ups();
    PERFORM raise_event('sending.opened', jsonb_build_object('region', region_id, 'date', today))
    FROM turned_clocks() WHERE is_sending AND NOT was_sending;
    WITH turned AS (SELECT * FROM turned_clocks()),
    noted AS (
        INSERT INTO followed_clocks (region_id, today, reminder_days, is_sending)
        SELECT region_id, today, reminder_days, is_sending FROM turned
        ON CONFLICT (region_id) DO UPDATE SET today = excluded.today, reminder_days = excluded.reminder_days, is_sending = excluded.is_sending)
    SELECT array_agg(region_id) INTO region_ids FROM turned WHERE is_new_day;

    PERFORM follow_up(ARRAY(
        SELECT donor_id FROM follow_ups WHERE status = 'chosen' AND region_id = ANY(region_ids)
        UNION ALL
        SELECT b.donor_id FROM region_clocks k JOIN recipients p USING (region_id), LATERAL (
            SELECT donor_id FROM bookings
            WHERE recipient_id = p.id AND date BETWEEN k.today AND k.today + k.reminder_days AND status = 'booked' OFFSET 0) AS b
        WHERE k.region_id = ANY(region_ids)));
    PERFORM announce_follow_ups();
END $$;
