-- Removes the donations that no booking reports any longer. The donor's latest goes back to what the other reports say.
-- The id is Donation.OfBooking.
CREATE FUNCTION drop_booked_donations(operation text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    WITH dropped AS (
        DELETE FROM donations g USING $q$ || signed_rows(operation) || $q$
        WHERE sign < 0 AND change.status = 'donated' AND g.donor_id = change.donor_id AND g.date = change.date
            AND g.notification_id = 'ffffffff-ffff-ffff-ffff-ffffffffffff' AND NOT EXISTS (
                SELECT FROM bookings b WHERE b.donor_id = g.donor_id AND b.date = g.date AND b.recipient_id = g.recipient_id
                    AND b.status = 'donated' AND NOT b.is_appointment OFFSET 0)
        RETURNING g.donor_id, g.date)
    UPDATE donors d SET reported_donation_on = NULL FROM dropped WHERE d.id = dropped.donor_id AND d.reported_donation_on = dropped.date
$q$ $$;
