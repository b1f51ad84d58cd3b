-- The donors who have just opted out, and those who have just moved to another region, whatever made the change.
CREATE FUNCTION opt_outs_and_moves() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    SELECT array_agg(id) FILTER (WHERE n.opted_out AND NOT o.opted_out), array_agg(id) FILTER (WHERE n.region_id <> o.region_id)
    FROM old_rows o JOIN new_rows n USING (id) WHERE n.opted_out AND NOT o.opted_out OR n.region_id <> o.region_id
$q$ $$;
