-- Copies their region's holidays, as far back as a period can reach, to the recipients that close on them. Whoever
-- changes the holidays holds the region's row. So they finish first, or wait and then find these recipients.
CREATE FUNCTION refresh_closed_dates(recipient_ids text[]) RETURNS void LANGUAGE plpgsql SET plan_cache_mode = force_custom_plan AS $$
BEGIN
    IF cardinality(recipient_ids) > 0 THEN
        PERFORM FROM regions WHERE id IN (SELECT region_id FROM recipients WHERE id = ANY(recipient_ids)) ORDER BY id FOR SHARE;
        UPDATE recipients p SET closed_dates = fresh.dates
        FROM (
            SELECT r.id, h.dates FROM recipients r LEFT JOIN (
                SELECT region_id, array_agg(date ORDER BY date) AS dates FROM holidays
                WHERE date >= (SELECT utc_today() - 400) GROUP BY 1) AS h ON h.region_id = r.region_id AND r.closed_on_holidays
            WHERE r.id = ANY(recipient_ids)) AS fresh
        WHERE p.id = fresh.id AND p.closed_dates IS DISTINCT FROM fresh.dates;
    END IF;
END $$;
