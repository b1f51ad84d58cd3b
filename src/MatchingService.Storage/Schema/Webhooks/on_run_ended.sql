-- A run's error may quote a donor's id, so the event leaves it out.
CREATE FUNCTION on_run_ended() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM raise_event('run.' || NEW.status,
        jsonb_build_object('runId', NEW.id, 'region', NEW.region_id, 'date', NEW.date, 'notified', NEW.notified));
    RETURN NULL;
END $$;

CREATE TRIGGER ended AFTER UPDATE ON runs FOR EACH ROW
WHEN (NEW.status <> OLD.status AND NEW.status IN ('completed', 'failed')) EXECUTE FUNCTION on_run_ended();
