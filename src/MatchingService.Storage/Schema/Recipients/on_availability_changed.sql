-- Removing an entry can close a date too: an event is closed without one.
CREATE FUNCTION on_availability_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM cancel_lapsed_at(ARRAY(SELECT DISTINCT recipient_id FROM entries WHERE date >= (SELECT utc_today() - 1)), 'recipient');
    RETURN NULL;
END $$;

CREATE TRIGGER added AFTER INSERT ON availability REFERENCING NEW TABLE AS entries EXECUTE FUNCTION on_availability_changed();
CREATE TRIGGER changed AFTER UPDATE ON availability REFERENCING NEW TABLE AS entries EXECUTE FUNCTION on_availability_changed();
CREATE TRIGGER removed AFTER DELETE ON availability REFERENCING OLD TABLE AS entries EXECUTE FUNCTION on_availability_changed();
