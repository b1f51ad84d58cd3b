-- A holiday closes a recipient by changing its row, so all that follows any other closing follows this one.
CREATE FUNCTION on_holidays_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM refresh_closed_dates(ARRAY(
        SELECT id FROM recipients WHERE closed_on_holidays AND region_id IN (SELECT region_id FROM entries)));
    RETURN NULL;
END $$;

CREATE TRIGGER added AFTER INSERT ON holidays REFERENCING NEW TABLE AS entries EXECUTE FUNCTION on_holidays_changed();
CREATE TRIGGER removed AFTER DELETE ON holidays REFERENCING OLD TABLE AS entries EXECUTE FUNCTION on_holidays_changed();
