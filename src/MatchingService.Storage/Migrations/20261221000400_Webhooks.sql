-- Stores an event for each webhook that wants it. The lock lets a webhook be deleted meanwhile without failing the
-- transaction that caused the event. No event names a donor.
CREATE FUNCTION raise_event(event_type text, event_data jsonb) RETURNS void LANGUAGE sql AS $$
    INSERT INTO webhook_events (id, webhook_id, type, occurred_at, data, stored_at, failures, next_attempt_at)
    SELECT gen_random_uuid(), id, event_type, matching_now(), event_data, clock_timestamp(), 0, clock_timestamp()
    FROM webhooks WHERE enabled AND event_type = ANY(events) FOR KEY SHARE
$$;

-- A run's error may quote a donor's id, so the event leaves it out.
CREATE FUNCTION on_run_ended() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM raise_event('run.' || NEW.status,
        jsonb_build_object('runId', NEW.id, 'region', NEW.region_id, 'date', NEW.date, 'notified', NEW.notified));
    RETURN NULL;
END $$;

CREATE TRIGGER ended AFTER UPDATE ON runs FOR EACH ROW
WHEN (NEW.status <> OLD.status AND NEW.status IN ('completed', 'failed')) EXECUTE FUNCTION on_run_ended();

CREATE FUNCTION on_appeal_matched() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM raise_event('appeal.matched', jsonb_build_object(
        'appealId', NEW.appeal_id, 'region', NEW.region_id, 'recipientId', NEW.recipient_id, 'date', NEW.date,
        'notified', NEW.notified));
    RETURN NULL;
END $$;

CREATE TRIGGER matched AFTER INSERT ON appeal_rounds FOR EACH ROW EXECUTE FUNCTION on_appeal_matched();

-- An event lists at most 400 ids, which keeps its body under 20 KB. More cancellations make more events.
CREATE FUNCTION on_notifications_cancelled() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF EXISTS (SELECT FROM new_rows WHERE status = 'cancelled')
        AND EXISTS (SELECT FROM webhooks WHERE enabled AND 'notifications.cancelled' = ANY(events)) THEN
        PERFORM raise_event('notifications.cancelled', jsonb_build_object(
            'region', region_id, 'date', date, 'cancelReason', reason, 'notificationIds', jsonb_agg(id ORDER BY id)))
        FROM (
            SELECT id, region_id, date, coalesce(cancel_reason, 'donor') AS reason,
                (row_number() OVER (ORDER BY id) - 1) / 400 AS part
            FROM new_rows
            WHERE status = 'cancelled' AND id NOT IN (SELECT id FROM old_rows WHERE status = 'cancelled')) AS cancelled
        GROUP BY region_id, date, reason, part;
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER cancelled AFTER UPDATE ON notifications REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
FOR EACH STATEMENT EXECUTE FUNCTION on_notifications_cancelled();

-- A rollback makes the model before it active again.
CREATE FUNCTION on_active_model_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM raise_event('model.activated', jsonb_build_object('modelId', model_id, 'rollback', TG_OP = 'UPDATE'))
    FROM (SELECT model_id FROM model_activations WHERE rolled_back_at IS NULL ORDER BY id DESC LIMIT 1) AS active;
    RETURN NULL;
END $$;

CREATE TRIGGER activated AFTER INSERT ON model_activations FOR EACH ROW EXECUTE FUNCTION on_active_model_changed();

CREATE TRIGGER rolled_back AFTER UPDATE ON model_activations FOR EACH ROW
WHEN (OLD.rolled_back_at IS NULL AND NEW.rolled_back_at IS NOT NULL) EXECUTE FUNCTION on_active_model_changed();
