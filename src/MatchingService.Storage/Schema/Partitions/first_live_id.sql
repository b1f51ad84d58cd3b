-- The lowest id that a notification of an unfinished day can have. It keeps cancelling out of old partitions.
CREATE FUNCTION first_live_id() RETURNS uuid LANGUAGE sql STABLE AS $$ SELECT first_id_of(utc_today() - 1) $$;
