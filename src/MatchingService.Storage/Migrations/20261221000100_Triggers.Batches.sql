-- Everything that stores notifications: the daily runs, and the rounds of appeals.
CREATE VIEW batches AS
SELECT id, region_id, date, sequence, expires_at, k, notified,
    NULL::text COLLATE "C" AS appeal_id, NULL::text COLLATE "C" AS recipient_id
FROM runs
UNION ALL
SELECT id, region_id, date, sequence, expires_at, k, notified, appeal_id, recipient_id FROM appeal_rounds;

-- The least days from a donor's last notification to a new one. The one exception to K is an appeal to a donor who has
-- agreed to that.
CREATE FUNCTION least_gap(k int, is_appeal boolean, urgent_appeals boolean, appeal_gap_days int) RETURNS int
LANGUAGE sql IMMUTABLE
RETURN CASE WHEN urgent_appeals AND is_appeal THEN appeal_gap_days ELSE k END;
