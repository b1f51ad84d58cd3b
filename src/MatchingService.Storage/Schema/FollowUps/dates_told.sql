-- The dates from one on that some donors have in mind, each with all that told them of it: a booking and its reminder,
-- invitations that were or may have been sent, and moves to it. A donor who has been there already needs no more news.
CREATE FUNCTION dates_told(donor_ids text[], first date, first_id uuid)
RETURNS TABLE (donor_id text, recipient_id text, date date, tellings text[]) LANGUAGE sql STABLE AS $$
    SELECT donor_id, recipient_id, date, array_agg(telling) FROM (
        SELECT b.donor_id, b.recipient_id, b.date, unnest('booking'::text || ARRAY(
            SELECT id::text FROM follow_ups f
            WHERE f.donor_id = b.donor_id AND f.recipient_id = b.recipient_id AND f.visit_date = b.date
                AND kind = 'reminder' AND f.status = 'sent')) AS telling
        FROM bookings b WHERE b.donor_id = ANY(donor_ids) AND b.status = 'booked' AND b.date >= first
        UNION ALL
        SELECT n.donor_id, n.recipient_id, n.visit_date, n.id::text FROM notifications n
        WHERE n.donor_id = ANY(donor_ids) AND n.id >= first_id AND n.visit_date >= first AND (n.status = 'sent' OR n.status <> 'failed'
            AND EXISTS (SELECT FROM handouts h WHERE h.batch_id = n.run_id AND h.numbers @> number_of(n.id)))
        UNION ALL
        SELECT f.donor_id, f.moved_to_recipient_id, f.moved_to_date, f.id::text FROM follow_ups f
        WHERE f.donor_id = ANY(donor_ids) AND f.status = 'sent' AND f.moved_to_date >= first
            AND f.id = (SELECT id FROM last_heard(f.donor_id, f.recipient_id, f.visit_date))) AS told
    WHERE NOT EXISTS (
        SELECT FROM bookings b WHERE b.donor_id = told.donor_id AND b.recipient_id = told.recipient_id AND b.date = told.date
            AND b.status IN ('donated', 'deferred'))
    GROUP BY 1, 2, 3
$$;
