-- Copies the last year's donations to the donors' rows, in one statement with their latest date. Apart, a donation
-- of plasma would be whole blood for a moment, and cancel what it does not bar.
-- It also copies when and where each donor gave their latest 40, a date counting once. Those whose rows retention has
-- removed are carried over.
CREATE FUNCTION refresh_donations(donor_ids text[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF cardinality(donor_ids) > 0 THEN
        EXECUTE $q$
            WITH refreshed AS (UPDATE donors d SET
                donation_dates = h.dates, donation_products = h.products,
                reported_donation_on = greatest(d.reported_donation_on, h.reported),
                gave_on = visits.dates, gave_at = visits.sites
            FROM (SELECT DISTINCT unnest($1)) AS given (id), LATERAL (
                SELECT array_agg(date ORDER BY date, product) FILTER (WHERE date >= $2) AS dates,
                    array_agg(product ORDER BY date, product) FILTER (WHERE date >= $2) AS products,
                    max(date) FILTER (WHERE is_reported) AS reported
                FROM (
                    SELECT date, unnest(coalesce(
                            array_agg(DISTINCT product_number(kind)) FILTER (WHERE kind NOT IN ('unstated', 'listed')),
                            '{0}')) AS product,
                        bool_or(kind <> 'listed') AS is_reported
                    FROM donations WHERE donor_id = given.id GROUP BY date) AS by_date) AS h, LATERAL (
                SELECT array_agg(date ORDER BY date) AS dates,
                    CASE WHEN count(site) > 0 THEN array_agg(site ORDER BY date) END AS sites
                FROM (
                    SELECT date, min(site) AS site FROM (
                        SELECT date, recipient_id FROM donations WHERE donor_id = given.id
                        UNION ALL
                        SELECT old.* FROM donors, unnest(gave_on, gave_at) AS old (date, site)
                        WHERE $3 IS NOT NULL AND id = given.id AND old.date < $3) AS reports (date, site)
                    GROUP BY date ORDER BY date DESC LIMIT 40) AS latest) AS visits
            WHERE d.id = given.id
                AND (d.donation_dates, d.donation_products, d.reported_donation_on, d.gave_on, d.gave_at) IS DISTINCT FROM
                    (h.dates, h.products, greatest(d.reported_donation_on, h.reported), visits.dates, visits.sites)
            RETURNING d.id, d.region_id, d.blood_type, d.donation_dates, d.donation_products)
        $q$ || tally_donations() USING donor_ids, oldest_donation_that_bars(), (SELECT donations_kept_from FROM installation);

        -- A donor who has given since needs no word about a missed visit.
        EXECUTE $q$
            INSERT INTO follow_up_causes (donor_ids)
            SELECT array_agg(donor_id) FROM follow_ups
            WHERE status = 'chosen' AND kind = 'missed' AND donor_id IN (SELECT unnest($1)) HAVING count(*) > 0
        $q$ USING donor_ids;
    END IF;
END $$;
