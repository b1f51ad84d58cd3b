CREATE FUNCTION record_departures() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    INSERT INTO departures (region_id, recipient_id, left_at)
    SELECT o.region_id, id, matching_now() FROM old_rows o JOIN new_rows n USING (id)
    WHERE NOT o.retired AND (n.retired OR n.region_id <> o.region_id)
    ON CONFLICT ON CONSTRAINT pk_departures DO UPDATE SET left_at = excluded.left_at
$q$ $$;
