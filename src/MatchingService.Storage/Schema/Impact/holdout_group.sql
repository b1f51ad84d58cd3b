-- The twin of Holdout.GroupOf.
CREATE FUNCTION holdout_group(region_id text, donor_id text) RETURNS int LANGUAGE sql IMMUTABLE AS $$
    SELECT ((hashtextextended(region_id || '/' || donor_id, 7130517) & 9223372036854775807) % 1000)::int
$$;
