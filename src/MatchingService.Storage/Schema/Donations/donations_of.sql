-- The history on a donor's row. Either of their two latest dates that is not in it was whole blood.
CREATE FUNCTION donations_of(dates date[], products smallint[], listed date, reported date)
RETURNS TABLE (date date, product smallint) LANGUAGE sql IMMUTABLE AS $$
    SELECT * FROM unnest(dates, products)
    UNION ALL SELECT listed, 0::smallint WHERE listed IS NOT NULL AND array_position(dates, listed) IS NULL
    UNION ALL SELECT reported, 0::smallint
        WHERE reported IS NOT NULL AND reported IS DISTINCT FROM listed AND array_position(dates, reported) IS NULL
$$;
