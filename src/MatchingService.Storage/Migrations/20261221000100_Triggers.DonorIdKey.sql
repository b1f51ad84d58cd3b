-- What an id has in common with its look-alikes.
CREATE FUNCTION donor_id_key(id text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN id;
