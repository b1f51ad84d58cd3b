-- Notes the donors who have gone out of touch, and the booked ones who are back in it.
CREATE FUNCTION note_changed_contact() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    INSERT INTO follow_up_causes (waiting_ids, donor_ids)
    SELECT array_agg(id) FILTER (WHERE sign > 0), array_agg(id) FILTER (WHERE sign < 0 AND is_booked) FROM (
        SELECT id, sum(sign) AS sign, bool_or(booked_until >= (SELECT utc_today() - 1)) AS is_booked
        FROM $q$ || signed_rows('UPDATE') || $q$ WHERE is_out_of_touch(opted_out, awaits_consent, unreachable)
        GROUP BY id HAVING sum(sign) <> 0) AS turned
    HAVING count(*) > 0
$q$ $$;
