CREATE FUNCTION replaced_wordings() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    SELECT array_agg(jsonb_populate_record(NULL::former_wordings, to_jsonb(replaced))) FROM (
        SELECT id AS recipient_id, date '-infinity' AS date, name, address, hours FROM old_rows
        EXCEPT
        SELECT id, '-infinity', name, address, hours FROM new_rows) AS replaced
$q$ $$;
