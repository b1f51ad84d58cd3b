-- Why a date should not have the bookings that it has, with some more added; null where it may.
CREATE FUNCTION booking_warning(site text, day date, added bigint) RETURNS text LANGUAGE sql STABLE AS $$
    SELECT CASE
        WHEN p.retired OR a.available IS FALSE OR NOT recipient_is_open(p, a, day, day) AND coalesce(a.probability, 0) = 0
            THEN format('%L is not open on %s.', site, to_char(day, 'YYYY-MM-DD'))
        WHEN taken > coalesce(a.slots, p.slots)
            THEN format('%L has %s bookings on %s, and only %s slots.', site, taken, to_char(day, 'YYYY-MM-DD'), coalesce(a.slots, p.slots))
        END
    FROM recipients p
    LEFT JOIN availability a ON a.recipient_id = p.id AND a.date = day
    LEFT JOIN visit_tallies t ON t.recipient_id = p.id AND t.date = day,
    LATERAL (SELECT coalesce(t.booked + t.kept, 0) + added AS taken) AS counted
    WHERE p.id = site
$$;
