-- Keeps what donors added to the figures of the region that they leave, where it has had a holdout or an experiment.
-- They are the old_rows that meet the condition. Run it before their donations are removed.
CREATE FUNCTION tally_departed(condition text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    WITH trials AS MATERIALIZED (
        SELECT id AS region_id, '' AS experiment_id, NULL AS salt, NULL::float8[] AS bounds, coalesce(start, utc_today() - 1) AS start
        FROM regions r, LATERAL (SELECT min(date) AS start FROM runs WHERE region_id = r.id AND holdout_share > 0) AS held
        WHERE id IN (SELECT region_id FROM old_rows) AND (r.holdout_share > 0 OR start IS NOT NULL)
        UNION ALL
        SELECT region_id, id, salt, arm_bounds(arms), "from" FROM experiments WHERE "from" <= utc_today() + 1)
    INSERT INTO departed_tallies AS t (
        region_id, experiment_id, arm, holdout_group, date, entered, departed, donations, uncredited, earlier, opt_outs)
    SELECT region_id, experiment_id, arm_of(salt, bounds, d.id), holdout_group(region_id, d.id), date,
        sum(entered), sum(departed), sum(donations), sum(uncredited), sum(earlier), sum(opt_outs)
    FROM (SELECT * FROM old_rows WHERE $q$ || condition || $q$) d JOIN trials USING (region_id), LATERAL (
        SELECT * FROM donor_events(d.id, d.entered_on, d.opted_out_on, d.last_donated_on, start - 365)
        UNION ALL SELECT utc_today(), 0, 1, 0, 0, 0, 0) AS events
    GROUP BY 1, 2, 3, 4, 5 ORDER BY 1, 2, 3, 4, 5
    ON CONFLICT ON CONSTRAINT pk_departed_tallies DO UPDATE SET
        entered = t.entered + excluded.entered, departed = t.departed + excluded.departed,
        donations = t.donations + excluded.donations, uncredited = t.uncredited + excluded.uncredited,
        earlier = t.earlier + excluded.earlier, opt_outs = t.opt_outs + excluded.opt_outs
$q$ $$;
