-- An erased id stays its region's, so that another region's key can neither read its bars nor end them.
CREATE FUNCTION keep_bars(erased donors[]) RETURNS void LANGUAGE sql AS $$
    INSERT INTO erased_donors (
        id_hash, key_hash, region_id, erased_on, opted_out, paused_until, deferred_until, last_notified_on, last_donated_on,
        k, donation_dates, donation_products, open_deferral, unreachable, appeals_only, was_stored)
    SELECT erased_hash(erasure_salt, d.id), erased_hash(erasure_salt, donor_id_key(d.id)), region_id, utc_today(),
        opted_out, paused_until, deferred_until, last_notified_on, greatest(last_donated_on, reported_donation_on),
        k, recent.dates, recent.products, open_deferral, unreachable, appeals_only, true
    FROM unnest(erased) d, installation, LATERAL (
        SELECT array_agg(date) AS dates, array_agg(product) AS products
        FROM donations_of(donation_dates, donation_products, last_donated_on, reported_donation_on)
        WHERE date >= oldest_donation_that_bars()) AS recent
$$;
