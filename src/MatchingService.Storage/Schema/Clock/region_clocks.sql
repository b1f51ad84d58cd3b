-- Each region's local date, and whether it is inside its sending hours. These may run past midnight.
CREATE VIEW region_clocks AS
SELECT id AS region_id, clock::date AS today, reminder_days, clock::time >= run_at AS is_past_run_time,
    CASE WHEN send_from > send_until THEN clock::time >= send_from OR clock::time < send_until
        ELSE (clock::time < send_from OR clock::time >= send_until) IS NOT TRUE END AS is_sending
FROM regions, LATERAL (SELECT clock_in(time_zone, (SELECT matching_now())) AS clock OFFSET 0) AS now;
