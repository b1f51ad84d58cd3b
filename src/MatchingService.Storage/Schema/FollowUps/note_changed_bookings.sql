-- Notes what a statement on bookings may cause. Most bookings cause nothing yet, so only the donors of those that are
-- near or missed are judged, and those for whom a follow-up waits. The dates allow for any time zone.
CREATE FUNCTION note_changed_bookings(operation text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    WITH recent AS MATERIALIZED (
        SELECT donor_id, recipient_id, date, sign > 0 AND status IN ('booked', 'noShow') AS is_open,
            sign > 0 AND (status = 'noShow' OR status = 'booked' AND date - (SELECT utc_today()) BETWEEN -1 AND 1 + reminder_days) AS is_near
        FROM $q$ || signed_rows(operation) || $q$ JOIN regions r ON r.id = region_id
        WHERE date >= (SELECT utc_today() - 1 - missed_for_days())),
    dates AS (SELECT array_agg(recipient_id) AS recipient_ids, array_agg(date) AS dates FROM (
        SELECT DISTINCT recipient_id, date FROM recent WHERE is_open) AS booked)
    INSERT INTO follow_up_causes (donor_ids, waiting_ids, booked_recipient_ids, booked_dates)
    SELECT donors.*, dates.* FROM dates, (
        SELECT array_agg(donor_id) FILTER (WHERE is_near), array_agg(donor_id) FROM recent HAVING count(*) > 0) AS donors
$q$ $$;
