-- The rules by which a notification lapses after its run has read the donor and the recipient. Each has a twin in the
-- service, and tests hold the two together. Most are plain expressions, which PostgreSQL inlines.

DROP FUNCTION donor_is_barred(donors, date, int);

-- Whether a donor cannot give a product on a day. The rules are read only for those whom they could bar.
CREATE FUNCTION donor_is_barred(donor donors, region regions, product text, day date) RETURNS boolean
LANGUAGE sql IMMUTABLE AS $$
    SELECT (donor.opted_out
        OR greatest(donor.paused_until, donor.deferred_until) >= day
        OR donor.visit_weekdays IS NOT NULL AND extract(isodow FROM day)::int <> ALL (donor.visit_weekdays)
        OR coalesce(region.min_age, region.max_age) IS NOT NULL
            AND coalesce(extract(year FROM day)::int - donor.birth_year, floor(donor.age)) NOT BETWEEN region.min_age AND region.max_age
        OR CASE
            WHEN region.donation_rules IS NULL THEN
                greatest(donor.last_donated_on, donor.reported_donation_on) + region.donation_interval_days > day
            WHEN greatest(donor.last_donated_on, donor.reported_donation_on) + 365 > day
                OR region.donation_rules @> '[{"maxPerYear": 0}]' THEN breaks_donation_rules(
                    region.donation_rules, region.donation_interval_days, donor.sex, donor.donation_dates,
                    donor.donation_products, donor.last_donated_on, donor.reported_donation_on, product, day)
        END) IS TRUE
$$;

-- The least days between two daily notifications of a donor.
CREATE FUNCTION donor_gap(donor donors, region_k int) RETURNS int LANGUAGE sql IMMUTABLE AS $$
    SELECT greatest(region_k, donor.k)
$$;

-- Whether the donor's latest notification, of this date, came sooner than they wish. The region's K is held on insert.
CREATE FUNCTION breaks_own_gap(donor donors, notified_on date) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT (donor.last_notified_on = notified_on AND donor.previous_notified_on + donor.k > notified_on) IS TRUE
$$;

-- Whether an appeal of this date came inside the donor's gap, without their consent as it is now.
CREATE FUNCTION lacks_consent(donor donors, notified_on date, region_k int) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT (NOT donor.urgent_appeals AND donor.last_notified_on = notified_on
        AND donor.previous_notified_on + donor_gap(donor, region_k) > notified_on) IS TRUE
$$;

-- Red cells suit a patient who has all their antigens, plasma one who has no other ABO antigen, and platelets one who
-- has the same. The bits are D, A, B and H, listed by the group's number.
CREATE FUNCTION can_give_to_any(donor smallint, patients smallint[], product text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN EXISTS (
    SELECT FROM unnest(patients) AS patient, LATERAL (
        SELECT ('{8,9,10,11,12,13,14,15,0,1,0}'::int[])[donor + 1] AS given,
            ('{8,9,10,11,12,13,14,15,0,1,1}'::int[])[patient + 1] AS own) AS antigens
    WHERE 0 = CASE product WHEN 'plasma' THEN own & (~given) & 14 WHEN 'platelets' THEN (own # given) & 14 ELSE given & ~own END);

CREATE FUNCTION blood_suits(donor smallint, patients smallint[], product text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN donor IS NULL OR cardinality(patients) = 0 OR can_give_to_any(donor, patients, product);

-- Adding a whole turn rounds away differences so small that PostgreSQL would refuse their squares as underflow.
CREATE FUNCTION distance_km(latitude1 float8, longitude1 float8, latitude2 float8, longitude2 float8) RETURNS float8
LANGUAGE sql IMMUTABLE
RETURN 2 * 6371.0088 * asin(least(1, sqrt(
    sin(radians((latitude2 + 360) - (latitude1 + 360)) / 2) ^ 2
    + abs(cos(radians(latitude1 + 360)) * cos(radians(latitude2 + 360)))
        * sin(radians((longitude2 + 360) - (longitude1 + 360)) / 2) ^ 2)));

-- A region's smaller radius alone ends no edge, since settings take effect at the next run. The donor's own does.
CREATE FUNCTION edge_exists(
    donor donors, to_region text, to_latitude float8, to_longitude float8, product text, patients smallint[],
    chosen_at_km float8, radius_km float8)
RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT donor.region_id = to_region
        AND blood_suits(donor.blood_type, patients, product)
        AND least(
            distance_km(donor.latitude, donor.longitude, to_latitude, to_longitude),
            CASE WHEN cardinality(donor.other_places) >= 2 THEN
                distance_km(donor.other_places[1], donor.other_places[2], to_latitude, to_longitude) END,
            CASE WHEN cardinality(donor.other_places) >= 4 THEN
                distance_km(donor.other_places[3], donor.other_places[4], to_latitude, to_longitude) END
        ) <= coalesce(donor.radius_km, greatest(chosen_at_km, edge_exists.radius_km)) + 0.001
$$;

-- Whether a notification of one day may invite to a date. The entry is that date's availability, or all nulls.
CREATE FUNCTION recipient_is_open(recipient recipients, entry availability, notified_on date, visit_date date)
RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE
        WHEN recipient.retired OR coalesce(entry.slots, recipient.slots) = 0 THEN false
        WHEN entry.available IS NOT NULL THEN entry.available
        WHEN entry.probability = 1 THEN true
        WHEN entry.probability = 0 AND visit_date > notified_on THEN false
        WHEN extract(isodow FROM visit_date) <> ALL (recipient.open_weekdays) THEN false
        ELSE recipient.kind = 'static' OR (entry.slots IS NOT NULL AND entry.probability IS NULL)
    END
$$;

-- The notifications that could still be sent, with why each must not be.
CREATE VIEW unsent_notifications AS
SELECT n.id, n.run_id, n.donor_id, n.recipient_id,
    donor_is_barred(d, r, p.product, coalesce(n.visit_date, n.date)) OR CASE
        WHEN n.appeal_id IS NULL THEN breaks_own_gap(d, n.date)
        ELSE lacks_consent(d, n.date, (SELECT k FROM appeal_rounds WHERE id = n.run_id)) END AS barred,
    appeal.closed_at IS NOT NULL OR NOT recipient_is_open(p, a, n.date, coalesce(n.visit_date, n.date)) AS closed,
    NOT edge_exists(d, p.region_id, p.latitude, p.longitude, p.product, coalesce(nullif(appeal.blood_types, '{}'), p.blood_types),
        n.distance_km, coalesce(appeal.radius_km, r.radius_km)) AS edge_gone
FROM notifications n
JOIN donors d ON d.id = n.donor_id
JOIN recipients p ON p.id = n.recipient_id
JOIN regions r ON r.id = n.region_id
LEFT JOIN appeals appeal ON appeal.id = n.appeal_id
LEFT JOIN availability a ON a.recipient_id = n.recipient_id AND a.date = coalesce(n.visit_date, n.date)
WHERE n.status = 'chosen';

-- Cancels those that have lapsed among some notifications. An earlier day's stay, since they may have been sent with no
-- ack. The donor's K-day limit stays too, for the same reason. A lost edge is put down to the end that changed.
CREATE FUNCTION cancel_lapsed(ids uuid[], changed_end text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF cardinality(ids) > 0 THEN
        EXECUTE $q$
            UPDATE notifications n SET
                status = 'cancelled',
                cancel_reason = CASE WHEN u.barred THEN 'donor' WHEN u.closed THEN 'recipient' ELSE $2 END
            FROM unsent_notifications u
            WHERE n.id = ANY($1) AND n.status = 'chosen' AND u.id = n.id AND u.id = ANY($1)
                AND (u.barred OR u.closed OR u.edge_gone)
        $q$ USING ids, changed_end;
    END IF;
END $$;
