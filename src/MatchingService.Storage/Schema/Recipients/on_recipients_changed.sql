CREATE FUNCTION on_recipients_changed() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    replaced former_wordings[];
BEGIN
    EXECUTE record_departures();
    EXECUTE replaced_wordings() INTO replaced;
    PERFORM keep_wordings(replaced);
    PERFORM refresh_closed_dates(ARRAY(
        SELECT id FROM (
            SELECT id, region_id, closed_on_holidays FROM new_rows WHERE closed_on_holidays OR closed_dates IS NOT NULL
            EXCEPT
            SELECT id, region_id, closed_on_holidays FROM old_rows) AS changed));
    PERFORM cancel_lapsed_at(ARRAY(
        SELECT id FROM (
            SELECT id, {{recipients}} FROM new_rows
            EXCEPT
            SELECT id, {{recipients}} FROM old_rows) AS changed), 'recipient');
    RETURN NULL;
END $$;

CREATE TRIGGER changed AFTER UPDATE ON recipients REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
EXECUTE FUNCTION on_recipients_changed();
