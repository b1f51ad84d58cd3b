-- A run copies straight into its partition, which is faster. So each partition carries the table's insert trigger too.
CREATE FUNCTION guard_inserts(target regclass) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format(
        'CREATE TRIGGER added AFTER INSERT ON %s REFERENCING NEW TABLE AS new_rows EXECUTE FUNCTION on_notifications_added()', target);
END $$;
