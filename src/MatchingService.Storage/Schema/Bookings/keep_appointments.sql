-- Gives each of some notifications the booking that its feedback amounts to: one for an appointment, unless a real
-- booking replaces it, and kept if a donation followed. The dates are those on which the donors acted.
CREATE FUNCTION keep_appointments(ids uuid[], acted_on date[]) RETURNS void LANGUAGE plpgsql STRICT
SET plan_cache_mode = force_custom_plan AS $$
BEGIN
    DELETE FROM bookings b WHERE is_appointment AND notification_id = ANY(ids)
        AND donor_id IN (SELECT donor_id FROM notifications WHERE id = ANY(ids))
        AND NOT EXISTS (SELECT FROM feedback f WHERE f.notification_id = b.notification_id AND action = 'appointment' OFFSET 0);

    INSERT INTO bookings AS b (id, is_appointment, region_id, donor_id, recipient_id, date, status, booked_on, notification_id)
    SELECT n.id, true, n.region_id, n.donor_id, n.recipient_id, visit.date, visit.status, least(given.day, visit.date), n.id
    FROM (SELECT id, min(day) AS day FROM unnest(ids, acted_on) AS each_action (id, day) GROUP BY 1) AS given
    JOIN feedback f ON f.notification_id = given.id AND f.action = 'appointment' AND NOT f.of_booking
    JOIN notifications n ON n.id = f.notification_id AND n.id = ANY(ids),
    LATERAL (
        SELECT coalesce(min(date), n.visit_date, n.date) AS date, CASE count(*) WHEN 0 THEN 'booked' ELSE 'donated' END AS status
        FROM donations g WHERE g.donor_id = n.donor_id AND g.notification_id = n.id
            AND EXISTS (SELECT FROM feedback WHERE notification_id = n.id AND action = 'donation')) AS visit
    WHERE NOT EXISTS (
        SELECT FROM bookings other WHERE other.donor_id = n.donor_id
            AND replaces_appointment(other, n.recipient_id, visit.date, least(given.day, visit.date), n.id) OFFSET 0)
    ON CONFLICT ON CONSTRAINT pk_bookings DO UPDATE
    SET date = excluded.date, status = excluded.status, booked_on = least(b.booked_on, excluded.date)
    WHERE (b.date, b.status) <> (excluded.date, excluded.status);
END $$;
