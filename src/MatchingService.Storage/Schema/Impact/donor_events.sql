-- What a donor adds to their region's impact figures, by date, with the donations from a date on. A donation counts once
-- for its date, however many reports and lists gave it. The columns are those of departed_tallies.
CREATE FUNCTION donor_events(donor_id text, entered_on date, opted_out_on date, listed date, since date)
RETURNS TABLE (date date, entered int, departed int, donations int, uncredited int, earlier int, opt_outs int)
LANGUAGE sql STABLE AS $$
    SELECT coalesce(entered_on, '-infinity'), 1, 0, 0, 0, 0, 0
    UNION ALL
    SELECT opted_out_on, 0, 0, 0, 0, 0, 1 WHERE opted_out_on >= coalesce(entered_on, '-infinity')
    UNION ALL
    SELECT date, 0, 0, (date < entered_on IS NOT TRUE)::int, (date < entered_on IS NOT TRUE AND NOT bool_or(is_credited))::int,
        (date < entered_on IS TRUE)::int, 0
    FROM (
        SELECT date, CASE notification_id
            WHEN '00000000-0000-0000-0000-000000000000' THEN false
            WHEN 'ffffffff-ffff-ffff-ffff-ffffffffffff' THEN EXISTS (
                SELECT FROM bookings b
                WHERE b.donor_id = g.donor_id AND b.date = g.date AND b.notification_id IS NOT NULL OFFSET 0)
            ELSE true END AS is_credited
        FROM donations g WHERE g.donor_id = donor_events.donor_id AND date >= since
        UNION ALL SELECT listed, false WHERE listed >= since) AS reports
    GROUP BY date
$$;
