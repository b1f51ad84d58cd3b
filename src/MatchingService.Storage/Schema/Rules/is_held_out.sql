-- The twin of Holdout.Contains.
CREATE FUNCTION is_held_out(region_id text, donor_id text, share float8) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT share > 0 AND holdout_group(region_id, donor_id) < floor(share * 1000 + 0.5)
$$;
