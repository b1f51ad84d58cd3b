-- The donors who may know of some dates, or of dates that were moved to them. It may give too many.
CREATE FUNCTION donors_told_of(changed closures[]) RETURNS text[] LANGUAGE sql AS $$
    WITH RECURSIVE dates AS (
        SELECT recipient_id COLLATE "C", date FROM unnest(changed)
        UNION
        SELECT c.recipient_id, c.date FROM closures c JOIN dates d ON c.moved_to_recipient_id = d.recipient_id AND c.moved_to_date = d.date),
    invited AS (SELECT * FROM dates JOIN visit_tallies USING (recipient_id, date))
    SELECT ARRAY(
        SELECT donor_id FROM bookings JOIN dates USING (recipient_id, date)
        UNION
        SELECT donor_id FROM follow_ups f JOIN dates d ON f.recipient_id = d.recipient_id AND f.visit_date = d.date
        UNION
        SELECT donor_id FROM follow_ups f JOIN dates d ON f.moved_to_recipient_id = d.recipient_id AND f.moved_to_date = d.date
        UNION
        SELECT n.donor_id FROM batches b, LATERAL (
            SELECT donor_id FROM notifications
            WHERE id > b.id AND id < (left(b.id::text, 28) || 'ffffffff')::uuid
                AND (recipient_id, visit_date) IN (SELECT recipient_id, date FROM invited) OFFSET 0) AS n
        WHERE b.id >= (SELECT first_open_invitation()) AND (b.recipient_id IN (SELECT recipient_id FROM invited) OR EXISTS (
            SELECT FROM ledger WHERE run_id = b.id AND recipient_id IN (SELECT recipient_id FROM invited))))
$$;
