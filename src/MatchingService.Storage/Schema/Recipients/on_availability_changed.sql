-- Removing an entry can close a date too: an event is closed without one.
CREATE FUNCTION on_availability_changed() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    replaced former_wordings[];
    changed text[];
    any_reopened boolean;
BEGIN
    EXECUTE replaced_hours(TG_OP) INTO replaced;
    PERFORM keep_wordings(replaced);
    EXECUTE format(
        'SELECT array_agg(DISTINCT recipient_id) FROM %I WHERE date >= (SELECT utc_today() - 1)',
        CASE TG_OP WHEN 'DELETE' THEN 'old_rows' ELSE 'new_rows' END) INTO changed;
    PERFORM cancel_lapsed_at(changed, 'recipient');
    IF TG_OP = 'UPDATE' THEN
        EXECUTE end_moves_of_reopened(only_asks => true) INTO any_reopened;
    END IF;
    IF any_reopened THEN
        EXECUTE end_moves_of_reopened(only_asks => false);
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER added AFTER INSERT ON availability REFERENCING NEW TABLE AS new_rows EXECUTE FUNCTION on_availability_changed();
CREATE TRIGGER changed AFTER UPDATE ON availability REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
EXECUTE FUNCTION on_availability_changed();
CREATE TRIGGER removed AFTER DELETE ON availability REFERENCING OLD TABLE AS old_rows EXECUTE FUNCTION on_availability_changed();
