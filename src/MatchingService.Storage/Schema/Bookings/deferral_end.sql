-- The last day of the bar that a booking sets. A deferral with no end lasts as long as a donation bars, as in a log.
CREATE FUNCTION deferral_end(status text, date date, deferred_until date, interval_days int) RETURNS date LANGUAGE sql IMMUTABLE AS $$
    SELECT coalesce(deferred_until, CASE status WHEN 'deferred' THEN date + interval_days END)
$$;
