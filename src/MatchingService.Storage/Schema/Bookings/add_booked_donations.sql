-- A donated booking is a donation of its recipient's product. An appointment's is stored by its feedback. A changed
-- booking may have hidden another of the same date, which is then added. The donors are locked, so no rival adds the same.
-- It starts a statement, in which `reports` are the rows that it adds. Each says whether its site has counted it already.
CREATE FUNCTION add_booked_donations(operation text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT format($q$
    WITH reports AS MATERIALIZED (
        SELECT b.*, is_counted FROM (
            SELECT DISTINCT ON (1, 2, 3) donor_id, date, p.product, recipient_id FROM %s b JOIN recipients p ON p.id = b.recipient_id
            WHERE status = 'donated' AND NOT is_appointment %s ORDER BY 1, 2, 3, 4) AS b,
        LATERAL (
            SELECT bool_or(notification_id = 'ffffffff-ffff-ffff-ffff-ffffffffffff' AND kind = b.product) AS is_stored,
                bool_or(recipient_id = b.recipient_id) IS TRUE AS is_counted
            FROM donations WHERE donor_id = b.donor_id AND date = b.date) AS known
        WHERE is_stored IS NOT TRUE),
    added AS (
        INSERT INTO donations (donor_id, date, notification_id, kind, recipient_id)
        SELECT donor_id, date, 'ffffffff-ffff-ffff-ffff-ffffffffffff', product, recipient_id FROM reports)
$q$,
    CASE operation WHEN 'INSERT' THEN 'new_rows' ELSE 'bookings' END,
    CASE WHEN operation <> 'INSERT'
        THEN format('AND (donor_id, date) IN (SELECT donor_id, date FROM %s WHERE status = ''donated'')', signed_rows(operation)) END)
$$;
