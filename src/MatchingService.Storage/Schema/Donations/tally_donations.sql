-- Ends the statement of refresh_donations. A new date that only a donor list gave is not counted: a list has each donor's
-- last donation alone, which is no log. The sums stand apart so that only they are sorted.
CREATE FUNCTION tally_donations() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    , sums AS MATERIALIZED (
        SELECT region_id, date, product, coalesce(blood_type, -1), sum(sign) FROM (
            SELECT region_id, blood_type, unnest(dates), unnest(products), 1 FROM refreshed
            UNION ALL
            SELECT region_id, blood_type, unnest(old_dates), unnest(old_products), -1 FROM refreshed WHERE old_dates IS NOT NULL
            UNION ALL
            SELECT region_id, blood_type, listed, 0, -1 FROM refreshed, unnest(only_listed) AS listed
            WHERE only_listed IS NOT NULL AND (listed, 0) NOT IN (SELECT * FROM unnest(old_dates, old_products))
        ) AS change (region_id, blood_type, date, product, sign)
        WHERE date >= $2 GROUP BY 1, 2, 3, 4 HAVING sum(sign) <> 0)
    INSERT INTO donation_tallies AS t (region_id, date, product, blood_type, donations)
    SELECT * FROM sums ORDER BY 1, 2, 3, 4
    ON CONFLICT (region_id, date, product, blood_type) DO UPDATE SET donations = t.donations + excluded.donations
$q$ $$;
