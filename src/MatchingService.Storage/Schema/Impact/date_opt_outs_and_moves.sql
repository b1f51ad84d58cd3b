CREATE FUNCTION date_opt_outs_and_moves(opted_out_ids text[], moved_ids text[]) RETURNS void LANGUAGE plpgsql
SET plan_cache_mode = force_custom_plan AS $$
BEGIN
    IF opted_out_ids IS NOT NULL THEN
        UPDATE donors SET opted_out_on = (SELECT utc_today()) WHERE id = ANY(opted_out_ids);
    END IF;
    IF moved_ids IS NOT NULL THEN
        UPDATE donors SET entered_on = (SELECT utc_today()) WHERE id = ANY(moved_ids);
    END IF;
END $$;
