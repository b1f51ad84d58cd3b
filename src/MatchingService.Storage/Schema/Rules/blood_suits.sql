CREATE FUNCTION blood_suits(donor smallint, patients smallint[], product text) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT donor IS NULL OR cardinality(patients) = 0 OR can_give_to_any(donor, patients, product)
$$;
