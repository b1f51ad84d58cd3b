-- What refresh_donations copies to each of the donors $1, beside the donations that their row has now. The dates that
-- bar start at $2, and retention has removed the rows before $3.
-- It reads a donor's rows once, in the order of their dates, and fills every array in that order. A date's stated products
-- are a set of bits, and none means whole blood. The first of them stands for the date's visit.
CREATE FUNCTION donation_histories() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    SELECT o.id, o.donation_dates AS old_dates, o.donation_products AS old_products, dates, products, reported, only_listed,
        visits.days[first:] AS gave_on,
        CASE WHEN array_remove(visits.sites[first:], NULL) <> '{}' THEN visits.sites[first:] END AS gave_at
    FROM donors o CROSS JOIN LATERAL (
        SELECT array_agg(date) FILTER (WHERE date >= $2) AS dates, array_agg(product) FILTER (WHERE date >= $2) AS products,
            max(date) FILTER (WHERE is_reported) AS reported, array_agg(date) FILTER (WHERE NOT is_reported) AS only_listed,
            array_agg(date) FILTER (WHERE stated % (1 << product) = 0) AS days,
            array_agg(site) FILTER (WHERE stated % (1 << product) = 0) AS sites
        FROM (
            SELECT *, unnest(CASE stated WHEN 2 THEN '{1}' WHEN 3 THEN '{0,1}' WHEN 4 THEN '{2}' WHEN 5 THEN '{0,2}'
                WHEN 6 THEN '{1,2}' WHEN 7 THEN '{0,1,2}' ELSE '{0}'::smallint[] END) AS product
            FROM (
                SELECT date, min(recipient_id) AS site, bool_or(kind <> 'listed') AS is_reported,
                    bit_or(CASE WHEN kind IN ('unstated', 'listed') THEN 0 ELSE 1 << product_number(kind) END) AS stated
                FROM donations WHERE donor_id = o.id GROUP BY date ORDER BY date) AS by_date) AS by_product) AS stored
    LEFT JOIN LATERAL (
        SELECT array_agg(date) AS days, array_agg(site) AS sites FROM (
            SELECT date, min(site) AS site FROM (
                SELECT * FROM unnest(stored.days, stored.sites)
                UNION ALL
                SELECT * FROM unnest(o.gave_on, o.gave_at) AS old (date, site) WHERE date < $3) AS reports (date, site)
            GROUP BY date ORDER BY date) AS by_date) AS carried ON o.gave_on[1] < $3,
    LATERAL (SELECT coalesce(carried.days, stored.days) AS days, coalesce(carried.sites, stored.sites) AS sites) AS visits,
    LATERAL (SELECT cardinality(visits.days) - 39 AS first) AS latest
    WHERE o.id = ANY((SELECT $1)::text[]) OFFSET 0
$q$ $$;
