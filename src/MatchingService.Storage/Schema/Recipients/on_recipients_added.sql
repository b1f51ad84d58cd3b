CREATE FUNCTION on_recipients_added() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM refresh_closed_dates(ARRAY(SELECT id FROM new_rows WHERE closed_on_holidays));
    RETURN NULL;
END $$;

CREATE TRIGGER added AFTER INSERT ON recipients REFERENCING NEW TABLE AS new_rows EXECUTE FUNCTION on_recipients_added();
