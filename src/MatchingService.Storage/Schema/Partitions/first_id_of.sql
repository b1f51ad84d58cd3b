-- A notification's id starts with its day number, so a week is a range of ids.
CREATE FUNCTION first_id_of(day date) RETURNS uuid LANGUAGE sql IMMUTABLE AS $$
    SELECT rpad(lpad(to_hex(day - date '0001-01-01'), 8, '0'), 32, '0')::uuid
$$;
