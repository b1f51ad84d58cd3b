-- What the earlier migrations made, but for the functions that an index depends on. The Schema folder replaces these.
ALTER TABLE installation ADD routines text[], ADD routines_hash text COLLATE "C";
UPDATE installation SET routines = '{
    batches, blood_suits, breaks_donation_rules, breaks_own_gap, can_give_to_any, cancel_lapsed, cancel_lapsed_at, distance_band,
    distance_km, donations_of, donor_cell, donor_gap, donor_group, donor_is_barred, drop_notification_partitions, edge_exists,
    erased_hash, first_id_of, first_live_id, keep_region_of_erased, lacks_consent, least_gap, likely_donors, list_without, mark_sent,
    matching_now, model_of, notification_partition, notification_partition_name, oldest_donation_that_bars, on_active_model_changed,
    on_appeal_matched, on_appeal_notifications_added, on_appeal_notifications_changed, on_availability_changed, on_donors_added,
    on_donors_changed, on_donors_erased, on_erased_donor_gave, on_history_changed, on_ledger_notifications_changed,
    on_notifications_added, on_notifications_cancelled, on_notifications_changed, on_recipient_left, on_recipients_changed,
    on_row_leases_taken, on_rules_changed, on_run_ended, on_sites_changed, on_visits_changed, product_number, raise_event,
    recipient_is_open, refresh_donations, share_left, unsent_notifications, weight_bin}';

-- Nothing below changes a place or a bar.
ALTER TABLE donors DISABLE TRIGGER changed;

-- Donors whose history was never counted.
DO $$ BEGIN
    IF EXISTS (SELECT FROM donors WHERE notification_count IS NULL) THEN
        UPDATE donors d SET notification_count = n.arrived, acted_at = n.acted_at
        FROM (
            SELECT donor_id, count(*) FILTER (WHERE status <> 'failed') AS arrived,
                array_agg(recipient_id) FILTER (WHERE meaningful_action) AS acted_at
            FROM notifications GROUP BY 1) AS n
        WHERE d.id = n.donor_id AND d.notification_count IS NULL;
        UPDATE donors SET notification_count = 0, acted_at = NULL WHERE notification_count IS NULL;
    END IF;
END $$;

-- Donations that were kept only as feedback, or as the latest date on the donor.
DO $$ DECLARE recent text[]; BEGIN
    WITH zones AS MATERIALIZED (
        SELECT id, coalesce(name, 'UTC') AS zone FROM regions LEFT JOIN pg_timezone_names ON name = time_zone),
    added AS (
        INSERT INTO donations (donor_id, date, notification_id, kind)
        SELECT n.donor_id, (f.occurred_at AT TIME ZONE zone)::date, n.id, 'unstated'
        FROM feedback f JOIN notifications n ON n.id = f.notification_id JOIN zones ON zones.id = n.region_id
        WHERE f.action = 'donation' AND NOT EXISTS (SELECT FROM donations WHERE donor_id = n.donor_id AND notification_id = n.id)
        RETURNING donor_id, date)
    SELECT array_agg(donor_id) INTO recent FROM added WHERE date >= (SELECT oldest_donation_that_bars());
    PERFORM refresh_donations(recent);
END $$;

INSERT INTO donations (donor_id, date, notification_id, kind)
SELECT id, reported_donation_on, '00000000-0000-0000-0000-000000000000', 'unstated' FROM donors d
WHERE reported_donation_on IS NOT NULL AND NOT EXISTS (SELECT FROM donations WHERE donor_id = d.id AND date = d.reported_donation_on);

ALTER TABLE donors ENABLE TRIGGER changed, ALTER notification_count SET NOT NULL;

-- Ledger rows with no priority take the one that they were read with.
UPDATE ledger l SET priority = coalesce(
    (SELECT priority FROM first_release_priorities WHERE recipient_id = l.recipient_id),
    (SELECT priority FROM recipients WHERE id = l.recipient_id), 1)
WHERE priority IS NULL;
ALTER TABLE ledger ALTER priority SET NOT NULL;
DROP TABLE first_release_priorities;

-- A sender may outlive the upgrade, so a lease that is kept on a notification stays a lease.
DELETE FROM leases WHERE until <= matching_now();
INSERT INTO leases (batch_id, first_number, last_number, until)
SELECT run_id, number, number, leased_until
FROM notifications n, LATERAL (SELECT ('x' || right(id::text, 8))::bit(32)::int AS number) AS place
WHERE id >= (SELECT first_live_id()) AND status = 'chosen' AND leased_until > (SELECT matching_now())
    AND NOT EXISTS (SELECT FROM leases WHERE batch_id = n.run_id AND number BETWEEN first_number AND last_number);
DROP TRIGGER row_leases_taken ON notifications;
ALTER TABLE notifications DROP leased_until;

-- A plan kept a hash of what it was made for, and now keeps the values. Where today's values give another hash, it
-- gets a policy that no arm has, and is made again. Its arm's latest run played it, and names its policy and model.
ALTER TABLE plans ADD assumptions jsonb NOT NULL DEFAULT '{"Policy": null}';
UPDATE plans SET assumptions = jsonb_build_object(
        'Policy', played.policy, 'Model', played.model, 'Region.K', r.k, 'Region.RadiusKm', r.radius_km, 'Region.Timing', r.timing,
        'Region.PeriodDays', r.period_days, 'Region.DonationRules', r.donation_rules, 'Region.MinAge', r.min_age,
        'Region.MaxAge', r.max_age, 'Region.DonationIntervalDays', r.donation_interval_days, 'Region.NoticeDays', r.notice_days,
        'Region.VisitDays', r.visit_days, 'Recipient.Product', sites.products) || sites.fields
FROM regions r,
LATERAL (
    SELECT one ->> 'name' AS arm, one -> 'policy' AS policy, coalesce(one ->> 'modelId', model_id) AS model
    FROM (SELECT * FROM runs WHERE region_id = r.id AND status = 'completed' ORDER BY sequence DESC LIMIT 1) AS latest,
        jsonb_array_elements(arms) AS one) AS played,
LATERAL (
    SELECT array_to_json(array_agg(site)) AS hashed, array_agg(product) AS products, jsonb_build_object(
        'Recipient.Id', jsonb_agg(site.id), 'Recipient.Latitude', jsonb_agg(site.latitude), 'Recipient.Longitude', jsonb_agg(site.longitude),
        'Recipient.Kind', jsonb_agg(site.kind), 'Recipient.BloodTypes', jsonb_agg("bloodTypes"), 'Recipient.Priority', jsonb_agg(site.priority)) AS fields
    FROM (SELECT * FROM recipients WHERE region_id = r.id AND NOT retired ORDER BY id) AS p, LATERAL (
        SELECT id, latitude, longitude, kind,
            ARRAY(SELECT ('{O-,O+,A-,A+,B-,B+,AB-,AB+,Oh-,Oh+,Oh}'::text[])[number + 1] FROM unnest(blood_types) AS number) AS "bloodTypes",
            priority) AS site) AS sites,
LATERAL (
    SELECT concat('{"name":', played.policy -> 'name', ',"gamma":' || (played.policy -> 'gamma')::text,
            ',"alpha":' || (played.policy -> 'alpha')::text, ',"fairness":' || (played.policy -> 'fairness')::text, '}')::json AS policy,
        r.k, r.radius_km AS "radiusKm", r.timing, r.period_days AS "periodDays", played.model, sites.hashed AS recipients) AS settings,
LATERAL (
    SELECT CASE WHEN r.donation_rules IS NOT NULL THEN array_to_json(ARRAY(
            SELECT rule FROM jsonb_to_recordset(r.donation_rules) AS rule (product text, sex text, "intervalDays" int, "maxPerYear" int)))
        END AS "donationRules", r.min_age AS "minAge", r.max_age AS "maxAge", sites.products) AS rules
WHERE r.id = plans.region_id AND played.arm = plans.arm AND fingerprint = encode(sha256(convert_to(concat(
    row_to_json(settings),
    CASE WHEN num_nonnulls(r.donation_rules, r.min_age, r.max_age) > 0 OR 'whole' <> ANY(sites.products) THEN row_to_json(rules) END), 'UTF8')), 'hex');
ALTER TABLE plans DROP fingerprint, ALTER assumptions DROP DEFAULT;

-- Jobs in the schema "hangfire" move to the service's own, and another application's stay. Where two installations
-- shared that schema, neither can tell its own: each then queues its open work again at its next start.
DO $$ BEGIN
    IF NOT EXISTS (
        SELECT FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace, installation
        WHERE nspname = 'hangfire' AND relname = 'jobqueue' AND has_table_privilege(pg_class.oid, 'DELETE') AND sandbox IS NOT NULL
            AND nspname <> current_schema() AND (SELECT count(*) FROM pg_proc WHERE proname = 'matching_now') = 1) THEN
        RETURN;
    END IF;
    IF EXISTS (SELECT FROM job) OR EXISTS (SELECT FROM hash) THEN
        RETURN;
    END IF;

    INSERT INTO job (id, stateid, statename, invocationdata, arguments, createdat, expireat)
    SELECT id, stateid, statename, invocationdata, arguments, createdat, expireat FROM hangfire.job
    WHERE strpos(invocationdata::text, ', matching"') > 0;
    INSERT INTO state (id, jobid, name, reason, createdat, data)
    SELECT id, jobid, name, reason, createdat, data FROM hangfire.state WHERE jobid IN (SELECT id FROM job);
    INSERT INTO jobparameter (jobid, name, value) SELECT jobid, name, value FROM hangfire.jobparameter WHERE jobid IN (SELECT id FROM job);
    PERFORM setval(pg_get_serial_sequence('job', 'id'), (SELECT max(id) FROM job)),
        setval(pg_get_serial_sequence('state', 'id'), (SELECT max(id) FROM state));

    WITH moved AS (DELETE FROM hangfire.jobqueue WHERE jobid IN (SELECT id FROM job) RETURNING jobid, queue)
    INSERT INTO jobqueue (jobid, queue) TABLE moved;
    WITH moved AS (
        DELETE FROM hangfire.hash WHERE key IN (SELECT key FROM hangfire.hash WHERE field = 'Job' AND strpos(value, ', matching"') > 0)
        RETURNING key, field, value)
    INSERT INTO hash (key, field, value) TABLE moved;
    WITH moved AS (
        DELETE FROM hangfire.set WHERE (key = 'schedule' AND value IN (SELECT id::text FROM job))
            OR (key = 'recurring-jobs' AND 'recurring-job:' || value IN (SELECT key FROM hash)) RETURNING key, score, value)
    INSERT INTO set (key, score, value) TABLE moved;
    DELETE FROM hangfire.job WHERE id IN (SELECT id FROM job);
END $$;
