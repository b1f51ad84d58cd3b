CREATE FUNCTION is_outside_age_limits(donor donors, region regions, day date) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT coalesce(region.min_age, region.max_age) IS NOT NULL
        AND coalesce(extract(year FROM day)::int - donor.birth_year, floor(donor.age)) NOT BETWEEN region.min_age AND region.max_age
$$;
