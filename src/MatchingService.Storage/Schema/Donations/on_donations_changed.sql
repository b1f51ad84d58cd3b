-- Counts each site's donations by date. A donor's reports of one date count once. An erased donor's stay counted.
-- Rows come in the order of their donors, so the first sort is nearly free. The steps stand apart so that the second is of the sums alone.
CREATE FUNCTION on_donations_changed() RETURNS trigger LANGUAGE plpgsql SET jit = off SET enable_bitmapscan = off
SET work_mem = '64MB' AS $$
BEGIN
    EXECUTE $q$
        WITH counted AS MATERIALIZED (
            SELECT recipient_id, date, (reports > 0)::int - (reports > added)::int AS donations
            FROM (
                SELECT donor_id, date, recipient_id, sum(sign) AS added FROM (
                    SELECT donor_id, date, recipient_id, sign FROM $q$ || signed_rows(TG_OP) || $q$
                    WHERE recipient_id IS NOT NULL AND date >= $1
                        AND (sign > 0 OR EXISTS (SELECT FROM donors WHERE id = donor_id OFFSET 0))
                    ORDER BY 1, 2, 3) AS in_order
                GROUP BY 1, 2, 3) AS net,
            LATERAL (
                SELECT count(*) AS reports FROM donations g
                WHERE g.donor_id = net.donor_id AND g.date = net.date AND g.recipient_id = net.recipient_id) AS stored),
        sums AS MATERIALIZED (SELECT recipient_id, date, sum(donations) FROM counted GROUP BY 1, 2)
        INSERT INTO visit_tallies AS t (recipient_id, date, donations, expected, notifications, meaningful_actions, largest)
        SELECT *, 0, 0, 0, 0 FROM sums ORDER BY 1, 2
        ON CONFLICT ON CONSTRAINT pk_visit_tallies DO UPDATE SET donations = t.donations + excluded.donations
    $q$
    -- Retention removes older ones, and a log that repeats them must not count them again.
    USING (SELECT coalesce(donations_kept_from, '-infinity') FROM installation);
    RETURN NULL;
END $$;

CREATE TRIGGER added AFTER INSERT ON donations REFERENCING NEW TABLE AS new_rows
WHEN (current_setting('matching.counts_own_donations', true) IS DISTINCT FROM 'true') EXECUTE FUNCTION on_donations_changed();
CREATE TRIGGER changed AFTER UPDATE ON donations REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
EXECUTE FUNCTION on_donations_changed();
CREATE TRIGGER removed AFTER DELETE ON donations REFERENCING OLD TABLE AS old_rows EXECUTE FUNCTION on_donations_changed();
