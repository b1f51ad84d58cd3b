-- Today's wording, as a follow-up stores it.
CREATE FUNCTION wording_now(recipient text, day date) RETURNS jsonb LANGUAGE plpgsql STABLE STRICT SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    RETURN (SELECT to_jsonb(w) FROM wording_of(recipient, day, NULL) AS w);
END $$;
