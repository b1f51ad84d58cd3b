CREATE FUNCTION on_donors_erased() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE count_cells(TG_OP);
    PERFORM keep_bars(ARRAY(SELECT old_rows::donors FROM old_rows));
    EXECUTE tally_departed('true');
    PERFORM forget_donors(ARRAY(SELECT id FROM old_rows));
    INSERT INTO follow_up_causes (erased_ids) SELECT array_agg(id) FROM old_rows HAVING count(*) > 0;
    RETURN NULL;
END $$;

CREATE TRIGGER erased AFTER DELETE ON donors REFERENCING OLD TABLE AS old_rows EXECUTE FUNCTION on_donors_erased();
