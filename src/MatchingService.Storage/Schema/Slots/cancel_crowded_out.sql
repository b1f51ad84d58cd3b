-- Cancels new notifications, the weakest first, until the dates $1 and $2 have lost their excess $3.
CREATE FUNCTION cancel_crowded_out() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    UPDATE notifications SET status = 'cancelled', cancel_reason = 'recipient'
    WHERE status = 'chosen' AND id = ANY(ARRAY(
        SELECT id FROM (
            SELECT id, excess, sum(expected_visits) OVER (PARTITION BY recipient_id, visit_date ORDER BY weight, id) AS parts
            FROM new_rows JOIN unnest($1, $2, $3) AS crowded (recipient_id, visit_date, excess) USING (recipient_id, visit_date)) AS ranked
        WHERE parts <= excess + 1e-9))
$q$ $$;
