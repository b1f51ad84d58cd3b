-- A new notification whose donor could not be marked would break the K-day limit, unless the donor has just been erased.
CREATE FUNCTION require_erased(unmarked uuid[]) RETURNS void LANGUAGE plpgsql STRICT SET plan_cache_mode = force_custom_plan AS $$
BEGIN
    IF EXISTS (SELECT FROM notifications n JOIN donors d ON d.id = n.donor_id WHERE n.id = ANY(unmarked)) THEN
        RAISE EXCEPTION 'A donor would be notified twice within K days.' USING ERRCODE = 'MS001';
    END IF;
END $$;
