CREATE FUNCTION on_donors_changed() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    relisted text[];
    moved donors[];
    in_doubt uuid[];
BEGIN
    EXECUTE count_cells(TG_OP);
    EXECUTE keep_listed_donations() INTO relisted;
    PERFORM refresh_donations(relisted);
    EXECUTE date_opt_outs_and_moves() INTO moved;
    IF cardinality(moved) > 0 THEN
        PERFORM tally_departed(moved);
    END IF;
    EXECUTE unsent_of_changed_donors() INTO in_doubt USING first_live_id();
    PERFORM cancel_lapsed(in_doubt, 'donor');
    EXECUTE note_changed_contact();
    RETURN NULL;
END $$;

-- The other triggers change only history, and cancel by themselves what that ends.
CREATE TRIGGER changed AFTER UPDATE ON donors REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION on_donors_changed();
