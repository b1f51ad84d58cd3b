-- A run or an erasure then either comes first and is seen, or waits and sees these bookings. It gives whether every
-- donor is still stored.
CREATE FUNCTION lock_booked_donors(operation text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    WITH named AS MATERIALIZED (SELECT DISTINCT donor_id FROM $q$ || signed_rows(operation) || $q$)
    SELECT count(*) = (SELECT count(*) FROM named)
    FROM (SELECT FROM donors WHERE id IN (TABLE named) ORDER BY id FOR NO KEY UPDATE) AS locked
$q$ $$;
