-- Keeps booked_until, and passes on new deferrals. It never shortens one, since the donor's may have another cause too.
-- Only a booking that is no longer booked for its date can move booked_until back, so only then are the others read.
CREATE FUNCTION bar_booked_donors(operation text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT format($q$
    WITH bars AS (
        SELECT donor_id, max(date) FILTER (WHERE status = 'booked' AND sign > 0) AS booked,
            bool_or(status = 'booked' AND sign < 0) AS is_freed,
            max(deferral_end(status, date, deferred_until, r.donation_interval_days)) FILTER (WHERE sign > 0) AS deferred
        FROM (%s) AS net JOIN regions r ON r.id = net.region_id
        WHERE status IN ('booked', 'deferred') OR deferred_until IS NOT NULL GROUP BY 1 ORDER BY 1)
    UPDATE donors d SET
        booked_until = CASE WHEN is_freed THEN (SELECT max(date) FROM bookings WHERE donor_id = d.id AND status = 'booked')
            ELSE greatest(d.booked_until, booked) END,
        deferred_until = greatest(d.deferred_until, deferred)
    FROM bars WHERE d.id = bars.donor_id AND (is_freed
        OR (d.booked_until, d.deferred_until) IS DISTINCT FROM (greatest(d.booked_until, booked), greatest(d.deferred_until, deferred)))
$q$, format(
    CASE operation WHEN 'UPDATE' THEN 'SELECT %1$s, sum(sign) AS sign FROM %2$s GROUP BY %1$s' ELSE 'SELECT %1$s, sign FROM %2$s' END,
    'donor_id, region_id, date, status, deferred_until', signed_rows(operation)))
$$;
