-- Copies the last year's donations to the donors' rows, in one statement with their latest date. Apart, a donation
-- of plasma would be whole blood for a moment, and cancel what it does not bar.
CREATE FUNCTION refresh_donations(donor_ids text[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF cardinality(donor_ids) > 0 THEN
        EXECUTE $q$
            UPDATE donors d SET
                donation_dates = h.dates, donation_products = h.products,
                reported_donation_on = greatest(d.reported_donation_on, h.reported)
            FROM (SELECT DISTINCT unnest($1)) AS given (id), LATERAL (
                SELECT array_agg(date ORDER BY date, product) FILTER (WHERE date >= $2) AS dates,
                    array_agg(product ORDER BY date, product) FILTER (WHERE date >= $2) AS products,
                    max(date) FILTER (WHERE is_reported) AS reported
                FROM (
                    SELECT date, unnest(coalesce(
                            array_agg(DISTINCT product_number(kind)) FILTER (WHERE kind NOT IN ('unstated', 'listed')),
                            '{0}')) AS product,
                        bool_or(kind <> 'listed') AS is_reported
                    FROM donations WHERE donor_id = given.id GROUP BY date) AS by_date) AS h
            WHERE d.id = given.id AND (d.donation_dates, d.donation_products, d.reported_donation_on)
                IS DISTINCT FROM (h.dates, h.products, greatest(d.reported_donation_on, h.reported))
        $q$ USING donor_ids, oldest_donation_that_bars();
    END IF;
END $$;
