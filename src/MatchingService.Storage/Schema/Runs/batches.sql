-- Everything that stores notifications: the daily runs, and the rounds of appeals.
CREATE VIEW batches AS
SELECT id, region_id, date, sequence, expires_at, notified,
    NULL::text COLLATE "C" AS appeal_id, NULL::text COLLATE "C" AS recipient_id
FROM runs
UNION ALL
SELECT id, region_id, date, sequence, expires_at, notified, appeal_id, recipient_id FROM appeal_rounds;
