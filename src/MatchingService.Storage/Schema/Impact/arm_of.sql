-- The twin of Experiment.ArmOf. With no experiment it is 0.
CREATE FUNCTION arm_of(salt text, bounds float8[], donor_id text) RETURNS int LANGUAGE sql STABLE AS $$
    SELECT CASE WHEN salt IS NULL THEN 0 ELSE width_bucket(
        ('x' || encode(sha256(convert_to(salt || ':' || donor_id, 'UTF8')), 'hex'))::bit(53)::bigint / 9007199254740992::float8,
        bounds) END
$$;
