-- Removes actions that a later fact has disproved. The notifications' trigger brings the figures into step.
CREATE FUNCTION take_back_actions(ids uuid[], actions text[]) RETURNS void LANGUAGE plpgsql STRICT
SET plan_cache_mode = force_custom_plan AS $$
BEGIN
    DELETE FROM feedback WHERE (notification_id, action) IN (SELECT * FROM unnest(ids, actions));
    UPDATE notifications n SET meaningful_action = false
    WHERE id = ANY(ids) AND meaningful_action AND NOT EXISTS (SELECT FROM feedback WHERE notification_id = n.id);

    -- The database knows no region's zone, so the remaining action is dated in UTC, and never after the last one.
    UPDATE donors d SET last_action_on = (
        SELECT max(least((least(occurred_at, received_at) AT TIME ZONE 'UTC')::date, d.last_action_on))
        FROM notifications n JOIN feedback f ON f.notification_id = n.id WHERE n.donor_id = d.id)
    WHERE d.id IN (SELECT donor_id FROM notifications WHERE id = ANY(ids));
    PERFORM keep_appointments(ids, '{}');
END $$;
