-- What is left of a whole after a part is taken, from 0 to 1. Rounding error counts as nothing left.
CREATE FUNCTION share_left(whole float8, taken float8) RETURNS float8 LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN whole = 0 THEN 1 WHEN taken > whole * (1 - 1e-9) THEN 0 ELSE 1 - taken / whole END
$$;
