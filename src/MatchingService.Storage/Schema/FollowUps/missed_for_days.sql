-- A visit that was missed longer ago is history, such as the rows of a first import.
CREATE FUNCTION missed_for_days() RETURNS int LANGUAGE sql IMMUTABLE AS $$ SELECT 7 $$;
