-- The twin of the rules Reach and BloodMatch. The last metre allows for the service's own rounding.
-- No way is longer than along a meridian and then a parallel, which settles most edges without trigonometry.
CREATE FUNCTION edge_exists(
    donor donors, to_region text, to_latitude float8, to_longitude float8, product text, patients smallint[], usual_km float8)
RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT donor.region_id = to_region
        AND blood_suits(donor.blood_type, patients, product)
        AND (abs(donor.latitude - to_latitude) + abs(donor.longitude - to_longitude) <= (coalesce(donor.radius_km, usual_km) + 0.001) / 111.2
            OR least(
            distance_km(donor.latitude, donor.longitude, to_latitude, to_longitude),
            CASE WHEN cardinality(donor.other_places) >= 2 THEN
                distance_km(donor.other_places[1], donor.other_places[2], to_latitude, to_longitude) END,
            CASE WHEN cardinality(donor.other_places) >= 4 THEN
                distance_km(donor.other_places[3], donor.other_places[4], to_latitude, to_longitude) END
        ) <= coalesce(donor.radius_km, usual_km) + 0.001)
$$;
