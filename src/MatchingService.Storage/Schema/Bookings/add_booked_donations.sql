-- A donated booking is a donation of its recipient's product. An appointment's is stored by its feedback. A changed
-- booking may have hidden another of the same date, which is then added. It gives the donors whose donations it touched.
CREATE FUNCTION add_booked_donations(operation text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT format($q$
    WITH added AS (
        INSERT INTO donations (donor_id, date, notification_id, kind, recipient_id)
        SELECT donor_id, date, 'ffffffff-ffff-ffff-ffff-ffffffffffff', p.product, p.id
        FROM %2$s b JOIN recipients p ON p.id = b.recipient_id
        WHERE status = 'donated' AND NOT is_appointment %3$s ORDER BY 1, 2
        ON CONFLICT DO NOTHING)
    SELECT ARRAY(SELECT DISTINCT donor_id FROM %1$s WHERE status = 'donated' AND NOT is_appointment)
$q$,
    signed_rows(operation),
    CASE operation WHEN 'INSERT' THEN 'new_rows' ELSE 'bookings' END,
    CASE WHEN operation <> 'INSERT'
        THEN format('AND (donor_id, date) IN (SELECT donor_id, date FROM %s WHERE status = ''donated'')', signed_rows(operation)) END)
$$;
