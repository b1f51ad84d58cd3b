-- It also locks the dates of the notifications $1, and of those that the bookings are credited to, by adding nothing to
-- them. So the transaction takes all of its dates in one order.
CREATE FUNCTION tally_bookings(operation text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT format($q$
    INSERT INTO visit_tallies AS t (recipient_id, date, booked, kept, no_shows, expected, notifications, meaningful_actions, largest)
    SELECT recipient_id, date, sum(sign * (status = 'booked')::int), sum(sign * (status IN ('deferred', 'donated'))::int),
        sum(sign * (status = 'noShow')::int), 0, 0, 0, 0
    FROM (
        SELECT recipient_id, date, status, sign FROM %1$s WHERE recipient_id <> ''
        UNION ALL
        SELECT recipient_id, visit_date, '', 0 FROM notifications
        WHERE id = ANY(ARRAY(SELECT unnest($1) UNION SELECT notification_id FROM %1$s WHERE notification_id IS NOT NULL))
            AND visit_date IS NOT NULL) AS parts
    GROUP BY 1, 2 ORDER BY 1, 2
    ON CONFLICT ON CONSTRAINT pk_visit_tallies DO UPDATE SET
        booked = t.booked + excluded.booked, kept = t.kept + excluded.kept, no_shows = t.no_shows + excluded.no_shows
$q$, signed_rows(operation)) $$;
