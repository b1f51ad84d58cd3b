-- No rule looks further back than this. The two extra days allow for every time zone.
CREATE FUNCTION oldest_donation_that_bars() RETURNS date LANGUAGE sql STABLE AS $$ SELECT utc_today() - 367 $$;
