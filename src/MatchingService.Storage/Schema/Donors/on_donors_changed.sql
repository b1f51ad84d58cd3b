CREATE FUNCTION on_donors_changed() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    relisted text[];
    opted_out_ids text[];
    moved_ids text[];
    in_doubt uuid[];
BEGIN
    EXECUTE count_cells(TG_OP);
    EXECUTE keep_listed_donations() INTO relisted;
    PERFORM refresh_donations(relisted);
    EXECUTE opt_outs_and_moves() INTO opted_out_ids, moved_ids;
    IF moved_ids IS NOT NULL THEN
        EXECUTE tally_departed('id IN (SELECT unnest($1))') USING moved_ids;
    END IF;
    PERFORM date_opt_outs_and_moves(opted_out_ids, moved_ids);
    EXECUTE unsent_of_changed_donors() INTO in_doubt USING first_live_id();
    PERFORM cancel_lapsed(in_doubt, 'donor');
    EXECUTE note_changed_contact();
    RETURN NULL;
END $$;

-- The other triggers change only history, and cancel by themselves what that ends.
CREATE TRIGGER changed AFTER UPDATE ON donors REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
WHEN (pg_trigger_depth() = 0 AND current_setting('matching.refreshes_donations', true) IS DISTINCT FROM 'true')
EXECUTE FUNCTION on_donors_changed();
