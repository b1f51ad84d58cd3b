-- A new donor gets the bars that were kept for their id. It gives whether any of them is still marked as erased.
CREATE FUNCTION restore_bars() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    WITH returned AS (
        DELETE FROM erased_donors e USING new_rows n
        WHERE e.id_hash = erased_hash((SELECT erasure_salt FROM installation), n.id) RETURNING n.id, e.*),
    given AS (
        INSERT INTO donations (donor_id, date, notification_id, kind)
        SELECT id, date, '00000000-0000-0000-0000-000000000000', ('{unstated,plasma,platelets}'::text[])[product + 1]
        FROM returned, donations_of(donation_dates, donation_products, NULL, last_donated_on)
        ON CONFLICT DO NOTHING),
    barred AS (
        UPDATE donors d SET
            opted_out = d.opted_out OR r.opted_out,
            unreachable = d.unreachable OR r.unreachable,
            appeals_only = d.appeals_only OR r.appeals_only,
            paused_until = greatest(d.paused_until, r.paused_until),
            deferred_until = greatest(d.deferred_until, r.deferred_until),
            open_deferral = least(d.open_deferral, r.open_deferral),
            k = greatest(d.k, r.k),
            last_notified_on = r.last_notified_on,
            donation_dates = r.donation_dates,
            donation_products = r.donation_products,
            reported_donation_on = r.last_donated_on
        FROM returned r WHERE d.id = r.id)
    SELECT bool_or(was_stored) FROM returned
$q$ $$;
