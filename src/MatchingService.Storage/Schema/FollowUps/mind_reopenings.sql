-- A donor who heard that a date is off still believes so after it reopens, and is not told twice if it closes again.
-- That news is outdated only if something has told them of the date since it reopened.
CREATE FUNCTION mind_reopenings(donor_ids text[], first date, first_id uuid) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    WITH turned AS (
        SELECT f.id, f.donor_id, f.recipient_id, f.visit_date AS date
        FROM follow_ups f LEFT JOIN closures c ON c.recipient_id = f.recipient_id AND c.date = f.visit_date AND c.is_called_off
        WHERE f.donor_id = ANY(donor_ids) AND f.kind IN ('cancelled', 'moved') AND f.visit_date >= first AND NOT f.is_outdated
            AND (c.date IS NULL) = (f.told_when_reopened IS NULL)),
    told AS MATERIALIZED (SELECT * FROM dates_told(ARRAY(SELECT donor_id FROM turned), first, first_id))
    UPDATE follow_ups f SET
        told_when_reopened = CASE WHEN f.told_when_reopened IS NULL THEN coalesce(t.tellings, '{}') END,
        is_outdated = (t.tellings COLLATE "default" <@ f.told_when_reopened) IS FALSE
    FROM turned LEFT JOIN told t USING (donor_id, recipient_id, date) WHERE f.id = turned.id;
END $$;
