-- What the clocks show in a zone. Opt-outs and bookings come here, and must not fail on a server whose list of zones
-- lacks a name that the service knows. It then goes by UTC, and says so in its log.
CREATE FUNCTION clock_in(zone text, instant timestamptz) RETURNS timestamp LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN instant AT TIME ZONE zone;
EXCEPTION WHEN invalid_parameter_value THEN
    RAISE WARNING 'This server does not know the time zone %. Update its time zone data.', zone;
    RETURN instant AT TIME ZONE 'UTC';
END $$;
