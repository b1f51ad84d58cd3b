-- The regions whose day or sending hours have turned since follow_the_clock last looked.
CREATE FUNCTION turned_clocks()
RETURNS TABLE (region_id text, today date, reminder_days int, is_sending boolean, was_sending boolean, is_new_day boolean)
LANGUAGE sql STABLE AS $$
    SELECT * FROM (
        SELECT region_id, k.today, k.reminder_days, k.is_sending, coalesce(f.is_sending, true) AS was_sending,
            (k.today, k.reminder_days) IS DISTINCT FROM (f.today, f.reminder_days) AS is_new_day
        FROM region_clocks k LEFT JOIN followed_clocks f USING (region_id)) AS clocks
    WHERE is_sending <> was_sending OR is_new_day AND (EXISTS (SELECT FROM bookings) OR EXISTS (SELECT FROM follow_ups))
$$;
