CREATE FUNCTION weight_bin(weight float8) RETURNS int LANGUAGE sql IMMUTABLE AS $$
    SELECT width_bucket(weight, '{0.005,0.01,0.015,0.02,0.025,0.03,0.035,0.04,0.05,0.06,0.08,0.1,0.15,0.2,0.3,0.4,0.5,0.7}'::float8[])
$$;
