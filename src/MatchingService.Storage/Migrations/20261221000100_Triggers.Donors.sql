-- What is kept of an erased donor's id. The first form is inlined, and so is the faster over many rows.
CREATE FUNCTION erased_hash(salt bytea, id text) RETURNS bytea LANGUAGE sql STABLE
RETURN sha256(salt || convert_to(id, 'UTF8'));

CREATE FUNCTION erased_hash(id text) RETURNS bytea LANGUAGE sql STABLE
RETURN (SELECT erased_hash(erasure_salt, erased_hash.id) FROM installation);

-- An id that was erased comes back with its bars.
CREATE OR REPLACE FUNCTION on_donors_added() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO donor_cells AS c (region_id, cell, donors)
    SELECT region_id, donor_cell(latitude, longitude), count(*) FROM new_rows GROUP BY 1, 2 ORDER BY 1, 2
    ON CONFLICT (region_id, cell) DO UPDATE SET donors = c.donors + excluded.donors;

    IF EXISTS (SELECT FROM erased_donors) THEN
        EXECUTE $q$
            WITH returned AS (
                DELETE FROM erased_donors e USING new_rows n WHERE e.id_hash = erased_hash($1, n.id) RETURNING n.id, e.*),
            given AS (
                INSERT INTO donations (donor_id, date, notification_id, kind)
                SELECT id, date, '00000000-0000-0000-0000-000000000000', ('{unstated,plasma,platelets}'::text[])[product + 1]
                FROM returned, donations_of(donation_dates, donation_products, NULL, last_donated_on)
                ON CONFLICT DO NOTHING)
            UPDATE donors d SET
                opted_out = d.opted_out OR r.opted_out,
                paused_until = greatest(d.paused_until, r.paused_until),
                deferred_until = greatest(d.deferred_until, r.deferred_until),
                k = greatest(d.k, r.k),
                last_notified_on = r.last_notified_on,
                donation_dates = r.donation_dates,
                donation_products = r.donation_products,
                reported_donation_on = r.last_donated_on
            FROM returned r WHERE d.id = r.id
        $q$ USING (SELECT erasure_salt FROM installation);
    END IF;
    RETURN NULL;
END $$;

-- A new bar, or a change that ends an edge, cancels today's unsent notification, by whichever path it comes.
CREATE OR REPLACE FUNCTION on_donors_changed() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    maybe_lapsed uuid[];
    relisted text[];
BEGIN
    INSERT INTO donor_cells AS c (region_id, cell, donors)
    SELECT region_id, donor_cell(latitude, longitude), sum(sign)
    FROM (SELECT region_id, latitude, longitude, 1 AS sign FROM new_rows UNION ALL SELECT region_id, latitude, longitude, -1 FROM old_rows) AS change
    GROUP BY 1, 2 HAVING sum(sign) <> 0 ORDER BY 1, 2
    ON CONFLICT (region_id, cell) DO UPDATE SET donors = c.donors + excluded.donors;

    -- A list gives only the last donation, and a yearly cap counts the earlier ones too. A date that moves back is a
    -- correction, and undoes the later ones that the list gave.
    EXECUTE $q$
        WITH moved AS (
            SELECT id, o.last_donated_on AS was, n.last_donated_on AS now FROM old_rows o JOIN new_rows n USING (id)
            WHERE o.last_donated_on <> n.last_donated_on AND o.last_donated_on IS NOT NULL AND n.last_donated_on IS NOT NULL),
        kept AS (
            INSERT INTO donations (donor_id, date, notification_id, kind)
            SELECT id, was, '00000000-0000-0000-0000-000000000000', 'listed' FROM moved WHERE was < now AND was >= $1
            ON CONFLICT DO NOTHING RETURNING donor_id),
        undone AS (
            DELETE FROM donations USING moved WHERE donor_id = id AND kind = 'listed' AND date > now RETURNING donor_id)
        SELECT ARRAY(TABLE kept UNION TABLE undone)
    $q$ INTO relisted USING oldest_donation_that_bars();
    PERFORM refresh_donations(relisted);

    EXECUTE $q$
        SELECT array_agg(n.id) FROM notifications n JOIN batches b ON b.id = n.run_id
        WHERE n.id >= $1 AND n.status = 'chosen' AND b.expires_at > matching_now() AND n.donor_id IN (
            SELECT id FROM (
                SELECT id, opted_out, paused_until, deferred_until, last_donated_on, reported_donation_on,
                    region_id, latitude, longitude, blood_type, sex, age, birth_year, donation_dates, donation_products,
                    k, radius_km, other_places, visit_weekdays, urgent_appeals FROM new_rows
                EXCEPT
                SELECT id, opted_out, paused_until, deferred_until, last_donated_on, reported_donation_on,
                    region_id, latitude, longitude, blood_type, sex, age, birth_year, donation_dates, donation_products,
                    k, radius_km, other_places, visit_weekdays, urgent_appeals FROM old_rows) AS changed)
    $q$ INTO maybe_lapsed USING first_live_id();
    PERFORM cancel_lapsed(maybe_lapsed, 'donor');
    RETURN NULL;
END $$;

-- Erasure removes every row that names the donor, and leaves the aggregates.
CREATE OR REPLACE FUNCTION on_donors_erased() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    ids text[] := ARRAY(SELECT id FROM old_rows);
    removed uuid[];
BEGIN
    INSERT INTO donor_cells AS c (region_id, cell, donors)
    SELECT region_id, donor_cell(latitude, longitude), -count(*) FROM old_rows GROUP BY 1, 2 ORDER BY 1, 2
    ON CONFLICT (region_id, cell) DO UPDATE SET donors = c.donors + excluded.donors;

    INSERT INTO erased_donors (
        id_hash, key_hash, erased_on, opted_out, paused_until, deferred_until, last_notified_on, last_donated_on,
        k, donation_dates, donation_products)
    SELECT erased_hash(erasure_salt, d.id), erased_hash(erasure_salt, donor_id_key(d.id)), (matching_now() AT TIME ZONE 'UTC')::date,
        opted_out, paused_until, deferred_until, last_notified_on, greatest(last_donated_on, reported_donation_on),
        k, recent.dates, recent.products
    FROM old_rows d, installation, LATERAL (
        SELECT array_agg(date) AS dates, array_agg(product) AS products
        FROM donations_of(donation_dates, donation_products, last_donated_on, reported_donation_on)
        WHERE date >= oldest_donation_that_bars()) AS recent;

    EXECUTE $q$
        UPDATE notifications n SET status = 'cancelled', cancel_reason = 'donor' FROM batches b
        WHERE n.id >= $2 AND n.donor_id = ANY($1) AND n.status = 'chosen' AND b.id = n.run_id AND b.expires_at > matching_now()
    $q$ USING ids, first_live_id();

    -- Two statements, so that the second sees feedback that committed while the first waited for its lock.
    EXECUTE 'WITH gone AS (DELETE FROM notifications WHERE donor_id = ANY($1) RETURNING id) SELECT array_agg(id) FROM gone' INTO removed USING ids;
    DELETE FROM feedback WHERE notification_id = ANY(removed);
    DELETE FROM donations WHERE donor_id = ANY(ids);
    DELETE FROM planned_donors WHERE donor_id = ANY(ids);
    RETURN NULL;
END $$;

-- A later donation of an erased donor must not make us forget the one before it.
CREATE FUNCTION on_erased_donor_gave() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.donation_dates := NEW.donation_dates || OLD.last_donated_on;
    NEW.donation_products := NEW.donation_products || 0::smallint;
    RETURN NEW;
END $$;

CREATE TRIGGER gave BEFORE UPDATE ON erased_donors FOR EACH ROW
WHEN (OLD.last_donated_on < NEW.last_donated_on AND array_position(NEW.donation_dates, OLD.last_donated_on) IS NULL)
EXECUTE FUNCTION on_erased_donor_gave();
