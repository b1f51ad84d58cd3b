-- It also locks the dates of the notifications $1, and of those that the bookings are credited to, by adding nothing to
-- them. So the transaction takes all of its dates in one order. It may end the statement of add_booked_donations,
-- and count its donations in place of their trigger. A year's history then writes each date once.
CREATE FUNCTION tally_bookings(operation text, counts_reports boolean) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT format($q$
    INSERT INTO visit_tallies AS t (recipient_id, date, booked, kept, no_shows, donations, expected, notifications, meaningful_actions, largest)
    SELECT recipient_id, date, sum(sign * (status = 'booked')::int), sum(sign * (status IN ('deferred', 'donated'))::int),
        sum(sign * (status = 'noShow')::int), count(*) FILTER (WHERE status = 'reported'), 0, 0, 0, 0
    FROM (
        SELECT recipient_id, date, status, sign FROM %1$s WHERE recipient_id <> ''
        UNION ALL
        SELECT recipient_id, visit_date, '', 0 FROM notifications
        WHERE id = ANY(ARRAY(SELECT unnest($1) UNION SELECT notification_id FROM %1$s WHERE notification_id IS NOT NULL))
            AND visit_date IS NOT NULL
        %2$s) AS parts
    GROUP BY 1, 2 ORDER BY 1, 2
    ON CONFLICT ON CONSTRAINT pk_visit_tallies DO UPDATE SET
        booked = t.booked + excluded.booked, kept = t.kept + excluded.kept, no_shows = t.no_shows + excluded.no_shows,
        donations = t.donations + excluded.donations
$q$, signed_rows(operation), CASE WHEN counts_reports THEN $q$
        UNION ALL
        SELECT recipient_id, date, 'reported', 0 FROM reports
        WHERE NOT is_counted AND date >= (SELECT coalesce(donations_kept_from, '-infinity') FROM installation)
$q$ END) $$;
