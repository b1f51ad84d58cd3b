-- Copies the last year's donations to the donors' rows, in one statement with their latest date. Apart, a donation
-- of plasma would be whole blood for a moment, and cancel what it does not bar.
-- It also copies when and where each donor gave their latest 40, a date counting once. Those whose rows retention has
-- removed are carried over.
-- It goes past the donors' trigger, since no other step of that reads these fields. A trigger that calls it cancels by itself.
CREATE FUNCTION refresh_donations(donor_ids text[]) RETURNS void LANGUAGE plpgsql
SET enable_nestloop = on SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off SET work_mem = '64MB' AS $$
DECLARE
    in_doubt uuid[];
BEGIN
    IF cardinality(donor_ids) > 0 THEN
        PERFORM set_config('matching.refreshes_donations', 'true', true);
        EXECUTE $q$
            WITH refreshed AS (UPDATE donors d SET
                donation_dates = h.dates, donation_products = h.products,
                reported_donation_on = greatest(d.reported_donation_on, h.reported),
                gave_on = h.gave_on, gave_at = h.gave_at
            FROM ($q$ || donation_histories() || $q$) AS h
            WHERE d.id = h.id
                AND (d.donation_dates, d.donation_products, d.reported_donation_on, d.gave_on, d.gave_at) IS DISTINCT FROM
                    (h.dates, h.products, greatest(d.reported_donation_on, h.reported), h.gave_on, h.gave_at)
            RETURNING d.region_id, d.blood_type, h.dates, h.products, h.only_listed, h.old_dates, h.old_products)
        $q$ || tally_donations() USING donor_ids, oldest_donation_that_bars(), (SELECT donations_kept_from FROM installation);
        PERFORM set_config('matching.refreshes_donations', 'false', true);

        IF pg_trigger_depth() = 0 THEN
            EXECUTE $q$
                SELECT array_agg(n.id) FROM notifications n
                WHERE n.id >= $2 AND n.status = 'chosen' AND n.donor_id = ANY($1)
                    AND EXISTS (SELECT FROM batches b WHERE b.id = n.run_id AND b.expires_at > matching_now())
            $q$ INTO in_doubt USING donor_ids, first_live_id();
            PERFORM cancel_lapsed(in_doubt, 'donor');
        END IF;

        -- A donor who has given since needs no word about a missed visit.
        EXECUTE $q$
            INSERT INTO follow_up_causes (donor_ids)
            SELECT array_agg(donor_id) FROM follow_ups
            WHERE status = 'chosen' AND kind = 'missed' AND donor_id IN (SELECT unnest($1)) HAVING count(*) > 0
        $q$ USING donor_ids;
    END IF;
END $$;
