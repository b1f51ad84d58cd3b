-- Raises one event for each region in which follow-ups have become ready.
CREATE FUNCTION announce_follow_ups() RETURNS void LANGUAGE sql AS $$
    WITH ready AS (
        UPDATE follow_ups SET ready_at = (SELECT matching_now()) WHERE id IN (SELECT id FROM unannounced_follow_ups()) RETURNING region_id)
    SELECT count(raise_event('follow-ups.ready', jsonb_build_object('region', region_id, 'count', made)))
    FROM (SELECT region_id, count(*) AS made FROM ready GROUP BY 1) AS regions
$$;
