-- Red cells suit a patient who has all their antigens, plasma one who has no other ABO antigen, and platelets one who
-- has the same. The bits are D, A, B and H, listed by the group's number.
CREATE FUNCTION can_give_to_any(donor smallint, patients smallint[], product text) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT EXISTS (
        SELECT FROM unnest(patients) AS patient, LATERAL (
            SELECT ('{8,9,10,11,12,13,14,15,0,1,0}'::int[])[donor + 1] AS given,
                ('{8,9,10,11,12,13,14,15,0,1,1}'::int[])[patient + 1] AS own) AS antigens
        WHERE 0 = CASE product WHEN 'plasma' THEN own & (~given) & 14 WHEN 'platelets' THEN (own # given) & 14 ELSE given & ~own END)
$$;
