-- Keeps donors, donations, credits and tallies in step with bookings. It takes donors first, then their notifications,
-- and then every visit tally that a later step may touch, in key order, as the notifications' triggers do.
CREATE FUNCTION on_bookings_changed() RETURNS trigger LANGUAGE plpgsql
SET jit = off SET enable_bitmapscan = off SET work_mem = '64MB' AS $$
DECLARE
    has record;
    booked_donors text[];
    in_doubt uuid[];
    gave text[];
    credits record;
BEGIN
    EXECUTE $q$
        SELECT count(*) > 0 AS any_row, bool_or(status = 'donated' AND NOT is_appointment) AS donated,
            bool_or(sign > 0 AND NOT is_appointment) AS arrived,
            bool_or(sign < 0 AND NOT is_appointment AND notification_id IS NOT NULL) AS credited
        FROM $q$ || signed_rows(TG_OP) INTO has;
    IF NOT has.any_row THEN
        RETURN NULL;
    END IF;

    EXECUTE 'SELECT ARRAY(SELECT DISTINCT ON (1) donor_id FROM ' || signed_rows(TG_OP) || ' ORDER BY 1)' INTO booked_donors;
    -- A run or an erasure either comes first and is seen, or waits and sees these bookings.
    IF lock_donors(booked_donors) < cardinality(booked_donors) THEN
        PERFORM start_again('A booking would name an erased donor.');
    END IF;
    in_doubt := lock_unsent_of_booked(booked_donors);
    IF has.donated AND TG_OP = 'INSERT' THEN
        PERFORM set_config('matching.counts_own_donations', 'true', true);
        EXECUTE add_booked_donations(TG_OP) || tally_bookings(TG_OP, counts_reports => true) USING in_doubt;
        PERFORM set_config('matching.counts_own_donations', 'false', true);
    ELSE
        EXECUTE tally_bookings(TG_OP, counts_reports => false) USING in_doubt;
        IF has.donated THEN
            EXECUTE drop_booked_donations(TG_OP);
            EXECUTE add_booked_donations(TG_OP) || 'SELECT';
        END IF;
    END IF;

    IF has.donated THEN
        EXECUTE $q$
            SELECT ARRAY(
                SELECT DISTINCT ON (1) donor_id FROM $q$ || signed_rows(TG_OP) || $q$
                WHERE status = 'donated' AND NOT is_appointment ORDER BY 1)
        $q$ INTO gave;
        PERFORM refresh_donations(gave);
    END IF;
    EXECUTE bar_booked_donors(TG_OP);
    IF has.arrived THEN
        PERFORM replace_appointments(booked_donors);
    END IF;
    IF has.credited THEN
        EXECUTE lost_credits() INTO credits;
        PERFORM take_back_actions(credits.ids, credits.actions);
    END IF;
    IF has.donated AND has.arrived THEN
        PERFORM take_back_given_elsewhere(gave);
    END IF;
    PERFORM cancel_lapsed(in_doubt, 'donor');
    EXECUTE note_changed_bookings(TG_OP);
    IF TG_OP <> 'DELETE' THEN
        EXECUTE $q$
            SELECT cancel_booked_out(array_agg(recipient_id), array_agg(date))
            FROM (SELECT DISTINCT recipient_id, date FROM new_rows WHERE date >= $1 AND status NOT IN ('cancelled', 'noShow')) AS taken
        $q$ USING utc_today() - 1;
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER added AFTER INSERT ON bookings REFERENCING NEW TABLE AS new_rows EXECUTE FUNCTION on_bookings_changed();
CREATE TRIGGER changed AFTER UPDATE ON bookings REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
EXECUTE FUNCTION on_bookings_changed();
CREATE TRIGGER removed AFTER DELETE ON bookings REFERENCING OLD TABLE AS old_rows
WHEN (current_setting('matching.forgets_bookings', true) IS DISTINCT FROM 'true') EXECUTE FUNCTION on_bookings_changed();
