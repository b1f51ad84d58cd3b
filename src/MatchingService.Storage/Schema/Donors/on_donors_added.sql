-- Only a writer who has first taken the mark off an erased id may store it again. The lock is AdvisoryLock.HeldBars.
CREATE FUNCTION on_donors_added() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    any_erased boolean;
BEGIN
    PERFORM pg_advisory_xact_lock_shared(7100020, hashtext(current_schema()));
    EXECUTE count_cells(TG_OP);
    IF EXISTS (SELECT FROM erased_donors) THEN
        EXECUTE restore_bars() INTO any_erased;
    END IF;
    IF any_erased THEN
        PERFORM start_again('An erased donor would be stored again.');
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER added AFTER INSERT ON donors REFERENCING NEW TABLE AS new_rows EXECUTE FUNCTION on_donors_added();
