-- Erasure removes every row that names the donor, and leaves the aggregates.
CREATE FUNCTION forget_donors(ids text[]) RETURNS void LANGUAGE plpgsql SET plan_cache_mode = force_custom_plan AS $$
DECLARE
    first_id uuid := first_live_id();
    removed uuid[];
BEGIN
    UPDATE notifications n SET status = 'cancelled', cancel_reason = 'donor' FROM batches b
    WHERE n.id >= first_id AND n.donor_id = ANY(ids) AND n.status = 'chosen' AND b.id = n.run_id AND b.expires_at > matching_now();

    -- Two statements, so that the second sees feedback that committed while the first waited for its lock.
    WITH gone AS (DELETE FROM notifications WHERE donor_id = ANY(ids) RETURNING id) SELECT array_agg(id) INTO removed FROM gone;
    DELETE FROM feedback WHERE notification_id = ANY(removed);
    PERFORM forget_bookings(ids, NULL);
    DELETE FROM donations WHERE donor_id = ANY(ids);
    DELETE FROM planned_donors WHERE donor_id = ANY(ids);
END $$;
