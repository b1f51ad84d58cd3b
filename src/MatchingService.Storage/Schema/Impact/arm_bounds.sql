-- Where each arm but the first begins, between 0 and 1.
CREATE FUNCTION arm_bounds(arms jsonb) RETURNS float8[] LANGUAGE sql IMMUTABLE AS $$
    SELECT array_agg(bound ORDER BY place) FILTER (WHERE place > 1) FROM (
        SELECT place, (sum(share) OVER (ORDER BY place) - share) / sum(share) OVER () AS bound
        FROM jsonb_array_elements(arms) WITH ORDINALITY AS listed (arm, place), CAST(arm ->> 'share' AS float8) AS share) AS bounds
$$;
