CREATE FUNCTION monday_of(day date) RETURNS date LANGUAGE sql IMMUTABLE AS $$ SELECT day - (day - date '0001-01-01') % 7 $$;
