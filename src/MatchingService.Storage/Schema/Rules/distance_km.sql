-- Adding a whole turn rounds away differences so small that PostgreSQL would refuse their squares as underflow.
CREATE FUNCTION distance_km(latitude1 float8, longitude1 float8, latitude2 float8, longitude2 float8) RETURNS float8
LANGUAGE sql IMMUTABLE AS $$
    SELECT 2 * 6371.0088 * asin(least(1, sqrt(
        sin(radians((latitude2 + 360) - (latitude1 + 360)) / 2) ^ 2
        + abs(cos(radians(latitude1 + 360)) * cos(radians(latitude2 + 360)))
            * sin(radians((longitude2 + 360) - (longitude1 + 360)) / 2) ^ 2)))
$$;
