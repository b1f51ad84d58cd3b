-- The twin of DonorCell.Of.
CREATE FUNCTION donor_cell(latitude float8, longitude float8) RETURNS int LANGUAGE sql IMMUTABLE AS $$
    SELECT (floor(latitude * 10)::int + 900) * 4000 + floor(longitude * 10)::int + 1800
$$;
