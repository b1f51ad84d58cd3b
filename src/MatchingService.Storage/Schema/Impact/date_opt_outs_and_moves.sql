-- Dates each new opt-out and each move to another region, whatever made it. It gives the donors who moved, as they were.
CREATE FUNCTION date_opt_outs_and_moves() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    WITH changed AS (
        SELECT id, n.opted_out AND NOT o.opted_out AS opts_out, n.region_id <> o.region_id AS moves
        FROM old_rows o JOIN new_rows n USING (id)
        WHERE n.opted_out AND NOT o.opted_out OR n.region_id <> o.region_id),
    dated AS (
        UPDATE donors d SET
            opted_out_on = CASE WHEN opts_out THEN (SELECT utc_today()) ELSE opted_out_on END,
            entered_on = CASE WHEN moves THEN (SELECT utc_today()) ELSE entered_on END
        FROM changed WHERE d.id = ANY(ARRAY[changed.id]))
    SELECT ARRAY(SELECT old_rows::donors FROM old_rows WHERE id IN (SELECT id FROM changed WHERE moves))
$q$ $$;
