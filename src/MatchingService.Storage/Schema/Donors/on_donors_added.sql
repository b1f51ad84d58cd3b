CREATE FUNCTION on_donors_added() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE count_cells(TG_OP);
    IF EXISTS (SELECT FROM erased_donors) THEN
        EXECUTE restore_bars();
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER added AFTER INSERT ON donors REFERENCING NEW TABLE AS new_rows EXECUTE FUNCTION on_donors_added();
