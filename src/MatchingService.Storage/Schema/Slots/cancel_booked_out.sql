-- Cancels today's unsent invitations to those of some dates that bookings have filled. The caller has just written the
-- dates' tallies, so a run that is committing has either finished, or waits for those rows and then sees the bookings.
-- One that is credited with a booking has arrived, and is left alone.
CREATE FUNCTION cancel_booked_out(recipient_ids text[], dates date[]) RETURNS void LANGUAGE plpgsql STRICT AS $$
DECLARE
    in_doubt uuid[];
BEGIN
    EXECUTE $q$
        SELECT array_agg(n.id) FROM (
            SELECT b.id, array_agg(DISTINCT p.id) AS recipient_ids
            FROM unnest($1, $2) AS v (recipient_id, date)
            JOIN recipients p ON p.id = v.recipient_id
            JOIN visit_tallies t ON t.recipient_id = v.recipient_id AND t.date = v.date
            LEFT JOIN availability a ON a.recipient_id = v.recipient_id AND a.date = v.date
            JOIN batches b ON b.region_id = p.region_id AND b.id >= $3 AND b.expires_at > matching_now()
            JOIN invitation_tallies i ON i.run_id = b.id AND i.recipient_id = v.recipient_id AND i.visit_date = v.date
            WHERE i.notifications > 0 AND is_booked_out(p, a, t) GROUP BY 1) AS b,
        LATERAL (
            SELECT id, donor_id FROM notifications
            WHERE id > b.id AND id < (left(b.id::text, 28) || 'ffffffff')::uuid AND id >= $3
                AND status = 'chosen' AND recipient_id = ANY(b.recipient_ids) OFFSET 0) AS n
        WHERE NOT EXISTS (SELECT FROM bookings WHERE donor_id = n.donor_id AND notification_id = n.id OFFSET 0)
    $q$ INTO in_doubt USING recipient_ids, dates, first_live_id();
    PERFORM cancel_lapsed(in_doubt, 'recipient');
END $$;
