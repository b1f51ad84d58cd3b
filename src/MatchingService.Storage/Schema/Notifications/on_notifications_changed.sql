-- Keeps the K-day limit and the figures in step with acks, cancellations and feedback. Every writer takes donors first,
-- then these tallies in this order, and each one's rows in key order.
CREATE FUNCTION on_notifications_changed() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    is_now record;
    was record;
BEGIN
    SELECT count(*) > 0 AS any_row, bool_or(status = 'failed') AS failed, bool_or(status = 'cancelled') AS cancelled,
        bool_or(meaningful_action) AS acted, bool_or(appeal_id IS NOT NULL) AS of_appeal INTO is_now FROM new_rows;
    SELECT bool_or(status = 'failed') AS failed, bool_or(meaningful_action) AS acted INTO was FROM old_rows;
    IF NOT is_now.any_row THEN
        RETURN NULL;
    END IF;

    IF is_now.failed THEN
        EXECUTE free_unreached_donors();
    END IF;
    IF was.failed THEN
        EXECUTE bind_reached_donors();
    END IF;
    IF is_now.failed OR was.failed OR is_now.acted OR was.acted THEN
        EXECUTE count_donors_history();
    END IF;

    EXECUTE tally_sites_and_visits(TG_OP);
    EXECUTE tally_actions_and_groups(TG_OP);
    IF is_now.of_appeal THEN
        EXECUTE tally_baseline_visits(TG_OP);
    END IF;
    EXECUTE correct_ledger();

    IF was.failed THEN
        EXECUTE cancel_replacements();
    END IF;
    IF is_now.cancelled THEN
        EXECUTE announce_cancelled();
    END IF;
    EXECUTE note_changed_sends();
    RETURN NULL;
END $$;

CREATE TRIGGER changed AFTER UPDATE ON notifications REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
EXECUTE FUNCTION on_notifications_changed();
