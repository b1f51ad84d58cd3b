-- The first start of a new database that is no sandbox turns it on.
INSERT INTO learning (id, enabled, every_days) VALUES (1, false, 7);

-- SiteCount.BandOf holds the same edges.
CREATE FUNCTION distance_band(distance_km float8) RETURNS int LANGUAGE sql IMMUTABLE
RETURN width_bucket(distance_km, '{1.5,3,5,7,10,14,20,30,50}'::float8[]);

-- on_notifications_added counts new notifications.
-- Rows are taken in key order, so that senders do not deadlock on them.
CREATE FUNCTION on_sites_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO site_tallies AS t (run_id, recipient_id, band, notifications, meaningful_actions)
    SELECT run_id, recipient_id, distance_band(distance_km), sum(sign), sum(sign * meaningful_action::int)
    FROM (SELECT *, 1 AS sign FROM new_rows UNION ALL SELECT *, -1 FROM old_rows) AS change
    WHERE status IN ('chosen', 'sent') GROUP BY 1, 2, 3
    HAVING sum(sign) <> 0 OR sum(sign * meaningful_action::int) <> 0 ORDER BY 1, 2, 3
    ON CONFLICT ON CONSTRAINT pk_site_tallies DO UPDATE SET
        notifications = t.notifications + excluded.notifications,
        meaningful_actions = t.meaningful_actions + excluded.meaningful_actions;
    RETURN NULL;
END $$;

CREATE TRIGGER sites_changed AFTER UPDATE ON notifications REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
FOR EACH STATEMENT EXECUTE FUNCTION on_sites_changed();

-- Only a region's last 112 days are ever read. Each run is one range of ids, so older weeks cost nothing.
INSERT INTO site_tallies (run_id, recipient_id, band, notifications, meaningful_actions)
SELECT runs.id, tally.*
FROM runs
JOIN (SELECT region_id, max(date) AS date FROM runs GROUP BY 1) AS latest USING (region_id),
LATERAL (
    SELECT recipient_id, distance_band(distance_km), count(*), count(*) FILTER (WHERE meaningful_action)
    FROM notifications
    WHERE id > runs.id AND id <= (left(runs.id::text, 28) || 'ffffffff')::uuid AND status IN ('chosen', 'sent')
    GROUP BY 1, 2) AS tally
WHERE runs.date >= latest.date - 112;
