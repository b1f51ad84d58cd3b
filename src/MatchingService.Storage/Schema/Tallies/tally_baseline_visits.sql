-- An appeal would have been made under the baselines too. So it takes its slots from them as it does from us, and no
-- recipient is owed what an appeal has used.
CREATE FUNCTION tally_baseline_visits(operation text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    UPDATE baseline_tallies t SET rand = greatest(0, rand + visits), max = greatest(0, max + visits)
    FROM (
        SELECT recipient_id, visit_date, sum(sign * expected_visits) AS visits FROM $q$ || signed_rows(operation) || $q$
        WHERE appeal_id IS NOT NULL AND status IN ('chosen', 'sent') GROUP BY 1, 2 HAVING sum(sign) <> 0) AS filled
    WHERE t.recipient_id = filled.recipient_id AND t.date = filled.visit_date
$q$ $$;
