-- A notification's number in its batch.
CREATE FUNCTION number_of(id uuid) RETURNS int LANGUAGE sql IMMUTABLE AS $$ SELECT ('x' || right(id::text, 8))::bit(32)::int $$;
