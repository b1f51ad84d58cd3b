-- Ends the statement of refresh_donations, in which the table donors still shows each row as it was. A date that only a
-- donor list gave is not counted: a list has each donor's last donation alone, which is no log.
CREATE FUNCTION tally_donations() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    INSERT INTO donation_tallies AS t (region_id, date, product, blood_type, donations)
    SELECT r.region_id, change.date, change.product, coalesce(r.blood_type, -1), sum(change.sign)
    FROM refreshed r, LATERAL (
        SELECT date, product, sum(sign) AS sign FROM (
            SELECT *, 1 FROM unnest(r.donation_dates, r.donation_products)
            UNION ALL
            SELECT old.*, -1 FROM donors, unnest(donation_dates, donation_products) AS old WHERE id = r.id
        ) AS both_sides (date, product, sign)
        WHERE date >= $2 GROUP BY 1, 2 HAVING sum(sign) <> 0) AS change
    WHERE change.sign < 0 OR (
        SELECT bool_or(kind <> 'listed') FROM donations WHERE donor_id = r.id AND date = change.date)
    GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4
    ON CONFLICT (region_id, date, product, blood_type) DO UPDATE SET donations = t.donations + excluded.donations
$q$ $$;
