-- Removes new notifications. They are cancelled first, so that the figures lose them.
CREATE FUNCTION withdraw(ids uuid[]) RETURNS void LANGUAGE plpgsql STRICT SET plan_cache_mode = force_custom_plan AS $$
BEGIN
    UPDATE notifications SET status = 'cancelled' WHERE id = ANY(ids);
    DELETE FROM notifications WHERE id = ANY(ids);
END $$;
