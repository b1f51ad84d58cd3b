-- Whether the date that a notification invited to was called off. A site that closed only afterwards did hold it.
CREATE FUNCTION visit_is_cancelled(site text, day date) RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT (a.available IS FALSE OR a.slots = 0 OR p.kind <> 'static' AND a.date IS NULL
        OR p.closed_by IS NOT NULL AND day > utc_today()
        OR p.retired AND EXISTS (SELECT FROM departures d
            WHERE d.region_id = p.region_id AND d.recipient_id = p.id AND (left_at AT TIME ZONE 'UTC')::date < day)) IS TRUE
    FROM recipients p LEFT JOIN availability a ON a.recipient_id = p.id AND a.date = day WHERE p.id = site
$$;
