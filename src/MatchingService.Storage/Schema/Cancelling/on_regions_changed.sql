CREATE FUNCTION on_regions_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM cancel_lapsed_at(ARRAY(
        SELECT id FROM recipients WHERE region_id IN (
            SELECT id FROM (
                SELECT id, {{regions}} FROM new_rows
                EXCEPT
                SELECT id, {{regions}} FROM old_rows) AS changed)), 'donor');
    RETURN NULL;
END $$;

CREATE TRIGGER changed AFTER UPDATE ON regions REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
EXECUTE FUNCTION on_regions_changed();
