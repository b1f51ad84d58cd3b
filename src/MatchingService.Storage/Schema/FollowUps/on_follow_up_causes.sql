-- Runs as a transaction commits, on all the causes that it has noted. So it sees only the transaction's final state. Of
-- two transactions, the one that takes the lock second sees the other.
CREATE FUNCTION on_follow_up_causes() RETURNS trigger LANGUAGE plpgsql
SET plan_cache_mode = force_custom_plan SET enable_nestloop = on SET enable_indexscan = on SET enable_bitmapscan = on
SET enable_seqscan = on SET jit = off AS $$
DECLARE
    cause follow_up_causes;
    changed closures[];
    donor_ids text[];
BEGIN
    FOR cause IN DELETE FROM follow_up_causes RETURNING * LOOP
        PERFORM lock_follow_ups();
        donor_ids := donor_ids || cause.donor_ids;
        IF cause.erased_ids IS NOT NULL THEN
            DELETE FROM follow_ups WHERE donor_id = ANY(cause.erased_ids);
        END IF;
        IF cause.waiting_ids IS NOT NULL THEN
            donor_ids := donor_ids || ARRAY(
                SELECT donor_id FROM follow_ups WHERE status = 'chosen' AND donor_id IN (SELECT unnest(cause.waiting_ids)));
        END IF;
        IF cause.recipient_ids IS NOT NULL OR cause.booked_dates IS NOT NULL THEN
            changed := changed || judge_dates(cause.recipient_ids, cause.booked_recipient_ids, cause.booked_dates);
        END IF;
        IF cause.booked_dates IS NOT NULL THEN
            donor_ids := donor_ids || ARRAY(
                SELECT b.donor_id FROM unnest(cause.booked_recipient_ids, cause.booked_dates) AS v (recipient_id, date)
                JOIN closures c USING (recipient_id, date) JOIN bookings b USING (recipient_id, date)
                WHERE c.is_called_off AND b.status = 'booked');
        END IF;
    END LOOP;
    IF cardinality(changed) > 0 THEN
        donor_ids := donor_ids || donors_told_of(changed);
    END IF;
    PERFORM follow_up(donor_ids);
    RETURN NULL;
END $$;

CREATE CONSTRAINT TRIGGER noted AFTER INSERT ON follow_up_causes DEFERRABLE INITIALLY DEFERRED
FOR EACH ROW EXECUTE FUNCTION on_follow_up_causes();
