-- Stores an event for each webhook that wants it. The lock lets a webhook be deleted meanwhile without failing the
-- transaction that caused the event. No event names a donor.
CREATE FUNCTION raise_event(event_type text, event_data jsonb) RETURNS void LANGUAGE sql AS $$
    INSERT INTO webhook_events (id, webhook_id, type, occurred_at, data, stored_at, failures, next_attempt_at)
    SELECT gen_random_uuid(), id, event_type, matching_now(), event_data, clock_timestamp(), 0, clock_timestamp()
    FROM webhooks WHERE enabled AND event_type = ANY(events) FOR KEY SHARE
$$;
