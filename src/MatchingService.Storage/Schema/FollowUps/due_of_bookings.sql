-- The reminders that hold for some donors, and the visits that they have missed. A booking for the day on which it was
-- made needs no reminder, unless reminders go on that day.
CREATE FUNCTION due_of_bookings(donor_ids text[])
RETURNS TABLE (donor_id text, kind text, recipient_id text, visit_date date) LANGUAGE sql STABLE AS $$
    SELECT DISTINCT b.donor_id, CASE b.status WHEN 'booked' THEN 'reminder' ELSE 'missed' END, b.recipient_id, b.date
    FROM bookings b JOIN region_clocks k USING (region_id) JOIN donors d ON d.id = b.donor_id
    WHERE b.donor_id = ANY(donor_ids) AND b.recipient_id <> ''
        AND CASE b.status
            WHEN 'booked' THEN k.today BETWEEN b.date - k.reminder_days AND b.date AND (b.booked_on < b.date OR k.reminder_days = 0)
            WHEN 'noShow' THEN b.date >= k.today - missed_for_days()
                AND (greatest(d.last_donated_on, d.reported_donation_on) >= b.date) IS NOT TRUE
                AND NOT EXISTS (
                    SELECT FROM bookings o WHERE o.donor_id = b.donor_id AND o.date >= b.date AND CASE o.status
                        WHEN 'noShow' THEN (o.date, o.recipient_id) > (b.date, b.recipient_id) ELSE o.status <> 'cancelled' END) END
        AND NOT EXISTS (SELECT FROM closures c WHERE c.recipient_id = b.recipient_id AND c.date = b.date AND c.is_called_off)
$$;
