-- The cancellations and moves that some donors have yet to get.
CREATE FUNCTION due_notices(donor_ids text[], first date, first_id uuid)
RETURNS TABLE (donor_id text, kind text, recipient_id text, visit_date date, moved_to_recipient_id text, moved_to_date date)
LANGUAGE sql STABLE AS $$
    WITH off AS MATERIALIZED (
        SELECT t.donor_id, t.recipient_id, t.date, k.today
        FROM dates_told(donor_ids, first, first_id) t JOIN closures c USING (recipient_id, date)
        JOIN recipients p ON p.id = t.recipient_id JOIN region_clocks k USING (region_id)
        WHERE c.is_called_off AND t.date >= k.today)
    SELECT o.donor_id, CASE WHEN now.date IS NULL THEN 'cancelled' ELSE 'moved' END, o.recipient_id, o.date, now.recipient_id, now.date
    FROM off o LEFT JOIN takes_place_at(o.recipient_id, o.date, o.today) AS now ON true
    WHERE NOT EXISTS (
        SELECT FROM last_heard(o.donor_id, o.recipient_id, o.date) AS heard
        LEFT JOIN takes_place_at(heard.moved_to_recipient_id, heard.moved_to_date, o.today) AS onward ON true
        -- A donor who was sent on to another date hears what becomes of that one, and not of both.
        WHERE heard.status = 'sent'
            AND (heard.moved_to_date < o.today OR (onward.recipient_id, onward.date) IS NOT DISTINCT FROM (now.recipient_id, now.date)))
$$;
