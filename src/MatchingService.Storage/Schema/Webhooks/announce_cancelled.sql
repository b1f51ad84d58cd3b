-- An event lists at most 400 ids, which keeps its body under 20 KB. More cancellations make more events.
CREATE FUNCTION announce_cancelled() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    SELECT raise_event('notifications.cancelled', jsonb_build_object(
        'region', region_id, 'date', date, 'cancelReason', reason, 'notificationIds', jsonb_agg(id ORDER BY id)))
    FROM (
        SELECT id, region_id, date, coalesce(cancel_reason, 'donor') AS reason, (row_number() OVER (ORDER BY id) - 1) / 400 AS part
        FROM new_rows
        WHERE status = 'cancelled' AND id NOT IN (SELECT id FROM old_rows WHERE status = 'cancelled')
            AND EXISTS (SELECT FROM webhooks WHERE enabled AND 'notifications.cancelled' = ANY(events))) AS cancelled
    GROUP BY region_id, date, reason, part
$q$ $$;
