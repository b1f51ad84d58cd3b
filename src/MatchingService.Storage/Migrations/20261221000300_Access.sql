-- An erased id stays its region's, so that another region's key can neither read its bars nor end them.
CREATE FUNCTION keep_region_of_erased() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE 'UPDATE erased_donors e SET region_id = d.region_id FROM old_rows d WHERE e.id_hash = erased_hash($1, d.id)'
    USING (SELECT erasure_salt FROM installation);
    RETURN NULL;
END $$;

-- Triggers fire in the order of their names, so "erased" has made the row by now.
CREATE TRIGGER erased_region AFTER DELETE ON donors REFERENCING OLD TABLE AS old_rows
    FOR EACH STATEMENT EXECUTE FUNCTION keep_region_of_erased();
