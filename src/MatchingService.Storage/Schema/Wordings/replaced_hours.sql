-- The former hours, which may be none, of the dates whose hours a statement has changed. Those to which nobody was
-- invited are left out.
CREATE FUNCTION replaced_hours(operation text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    SELECT array_agg(jsonb_populate_record(NULL::former_wordings, to_jsonb(replaced))) FROM (
        SELECT recipient_id, date, min(hours) FILTER (WHERE sign < 0) AS hours
        FROM $q$ || signed_rows(operation) || $q$ JOIN visit_tallies USING (recipient_id, date) WHERE hours IS NOT NULL
        GROUP BY 1, 2 HAVING sum(sign) <> 0 OR min(hours) <> max(hours)) AS replaced
$q$ $$;
