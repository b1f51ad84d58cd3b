CREATE FUNCTION on_appeal_matched() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM raise_event('appeal.matched', jsonb_build_object(
        'appealId', NEW.appeal_id, 'region', NEW.region_id, 'recipientId', NEW.recipient_id, 'date', NEW.date,
        'notified', NEW.notified));
    RETURN NULL;
END $$;

CREATE TRIGGER matched AFTER INSERT ON appeal_rounds FOR EACH ROW EXECUTE FUNCTION on_appeal_matched();
