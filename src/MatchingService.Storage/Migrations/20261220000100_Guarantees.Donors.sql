CREATE FUNCTION donor_cell(latitude float8, longitude float8) RETURNS int LANGUAGE sql IMMUTABLE
RETURN (floor(latitude * 10)::int + 900) * 4000 + floor(longitude * 10)::int + 1800;

-- The lowest id that a notification of an unfinished day can have. It keeps cancelling out of old partitions.
CREATE FUNCTION first_live_id() RETURNS uuid LANGUAGE sql STABLE
RETURN first_id_of((matching_now() AT TIME ZONE 'UTC')::date - 1);

-- An id that was erased comes back with its opt-out and its limits.
CREATE FUNCTION on_donors_added() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO donor_cells AS c (region_id, cell, donors)
    SELECT region_id, donor_cell(latitude, longitude), count(*) FROM new_rows GROUP BY 1, 2 ORDER BY 1, 2
    ON CONFLICT (region_id, cell) DO UPDATE SET donors = c.donors + excluded.donors;

    IF EXISTS (SELECT FROM erased_donors) THEN
        EXECUTE $q$
            WITH returned AS (
                DELETE FROM erased_donors e USING new_rows n WHERE e.id_hash = sha256($1 || convert_to(n.id, 'UTF8')) RETURNING n.id, e.*)
            UPDATE donors d SET
                opted_out = d.opted_out OR r.opted_out,
                last_notified_on = r.last_notified_on,
                reported_donation_on = r.last_donated_on
            FROM returned r WHERE d.id = r.id
        $q$ USING (SELECT erasure_salt FROM installation);
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER added AFTER INSERT ON donors REFERENCING NEW TABLE AS new_rows
FOR EACH STATEMENT EXECUTE FUNCTION on_donors_added();

-- Opting out, pausing or giving cancels today's unsent notification, by whichever path it comes.
CREATE FUNCTION on_donors_changed() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    maybe_barred text[] := ARRAY(SELECT id FROM new_rows WHERE opted_out OR coalesce(paused_until, last_donated_on, reported_donation_on) IS NOT NULL);
BEGIN
    INSERT INTO donor_cells AS c (region_id, cell, donors)
    SELECT region_id, donor_cell(latitude, longitude), sum(sign)
    FROM (SELECT region_id, latitude, longitude, 1 AS sign FROM new_rows UNION ALL SELECT region_id, latitude, longitude, -1 FROM old_rows) AS change
    GROUP BY 1, 2 HAVING sum(sign) <> 0 ORDER BY 1, 2
    ON CONFLICT (region_id, cell) DO UPDATE SET donors = c.donors + excluded.donors;

    IF cardinality(maybe_barred) > 0 THEN
        EXECUTE $q$
            UPDATE notifications n SET status = 'cancelled'
            WHERE n.id >= $1 AND n.donor_id = ANY($2) AND n.status = 'chosen' AND (
                SELECT runs.expires_at > matching_now() AND donor_is_barred(d, n.date, r.donation_interval_days)
                FROM donors d, runs, regions r WHERE d.id = n.donor_id AND runs.id = n.run_id AND r.id = n.region_id)
        $q$ USING first_live_id(), maybe_barred;
    END IF;
    RETURN NULL;
END $$;

-- The other triggers change only dates of notification, which concern neither cells nor cancelling.
CREATE TRIGGER changed AFTER UPDATE ON donors REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
FOR EACH STATEMENT WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION on_donors_changed();

-- Erasure removes every row that names the donor, and leaves the aggregates.
CREATE FUNCTION on_donors_erased() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    ids text[] := ARRAY(SELECT id FROM old_rows);
    removed uuid[];
BEGIN
    INSERT INTO donor_cells AS c (region_id, cell, donors)
    SELECT region_id, donor_cell(latitude, longitude), -count(*) FROM old_rows GROUP BY 1, 2 ORDER BY 1, 2
    ON CONFLICT (region_id, cell) DO UPDATE SET donors = c.donors + excluded.donors;

    INSERT INTO erased_donors (id_hash, opted_out, last_notified_on, last_donated_on)
    SELECT sha256(erasure_salt || convert_to(d.id, 'UTF8')), opted_out, last_notified_on, greatest(last_donated_on, reported_donation_on)
    FROM old_rows d, installation
    WHERE opted_out OR coalesce(last_notified_on, last_donated_on, reported_donation_on) IS NOT NULL;

    EXECUTE $q$
        UPDATE notifications n SET status = 'cancelled' FROM runs
        WHERE n.id >= $2 AND n.donor_id = ANY($1) AND n.status = 'chosen' AND runs.id = n.run_id AND runs.expires_at > matching_now()
    $q$ USING ids, first_live_id();

    -- Two statements, so that the second sees feedback that committed while the first waited for its lock.
    EXECUTE 'WITH gone AS (DELETE FROM notifications WHERE donor_id = ANY($1) RETURNING id) SELECT array_agg(id) FROM gone' INTO removed USING ids;
    DELETE FROM feedback WHERE notification_id = ANY(removed);
    DELETE FROM planned_donors WHERE donor_id = ANY(ids);
    RETURN NULL;
END $$;

CREATE TRIGGER erased AFTER DELETE ON donors REFERENCING OLD TABLE AS old_rows
FOR EACH STATEMENT EXECUTE FUNCTION on_donors_erased();
