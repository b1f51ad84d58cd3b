-- SiteCount.BandOf holds the same edges.
CREATE FUNCTION distance_band(distance_km float8) RETURNS int LANGUAGE sql IMMUTABLE AS $$
    SELECT width_bucket(distance_km, '{1.5,3,5,7,10,14,20,30,50}'::float8[])
$$;
