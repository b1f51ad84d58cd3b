-- Ends a transaction whose checks a rival has overtaken. The service runs it again, as it does after a raced insert.
CREATE FUNCTION start_again(cause text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '%', cause USING ERRCODE = 'unique_violation';
END $$;
