-- Notes that a list has shown some unsent notifications of a batch, from which a pipeline may send with no ack. A date may
-- have been called off since they were read.
CREATE FUNCTION hand_out(batch uuid, ids uuid[], shown int4multirange) RETURNS void LANGUAGE plpgsql
SET plan_cache_mode = force_custom_plan AS $$
BEGIN
    INSERT INTO handouts (batch_id, numbers) SELECT batch, shown
    WHERE NOT EXISTS (SELECT FROM handouts WHERE batch_id = batch AND numbers @> shown);
    IF FOUND THEN
        PERFORM lock_follow_ups();
        IF EXISTS (SELECT FROM closures WHERE is_called_off AND date >= (SELECT utc_today() - 1)) THEN
            PERFORM follow_up(ARRAY(
                SELECT donor_id FROM notifications
                WHERE id = ANY(ids) AND (recipient_id, visit_date) IN (SELECT recipient_id, date FROM closures)));
        END IF;
    END IF;
END $$;
