-- A reminder waits for the region's runAt too, so that no event wakes a sender at midnight.
CREATE FUNCTION unannounced_follow_ups() RETURNS TABLE (id uuid) LANGUAGE sql STABLE AS $$
    SELECT f.id FROM follow_ups f JOIN region_clocks k USING (region_id)
    WHERE f.status = 'chosen' AND f.ready_at IS NULL
        AND (f.kind IN ('cancelled', 'moved') OR k.is_sending AND (f.kind = 'missed' OR k.is_past_run_time))
$$;
