CREATE FUNCTION utc_today() RETURNS date LANGUAGE sql STABLE AS $$ SELECT (matching_now() AT TIME ZONE 'UTC')::date $$;
