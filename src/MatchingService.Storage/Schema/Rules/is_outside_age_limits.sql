-- With only a year of birth, the donor must pass whatever their birthday.
CREATE FUNCTION is_outside_age_limits(donor donors, region regions, day date) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN donor.birth_date IS NULL AND donor.birth_year IS NULL
        THEN floor(donor.age) NOT BETWEEN region.min_age AND region.max_age
        ELSE coalesce(donor.birth_date, make_date(donor.birth_year, 12, 31)) > day - make_interval(years => region.min_age)
                AND region.min_age > 0
            OR coalesce(donor.birth_date, make_date(donor.birth_year, 1, 1)) <= day - make_interval(years => region.max_age + 1)
    END
$$;
