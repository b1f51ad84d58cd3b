-- Whether an appeal or an opt-out waits for a session, be it behind others who do. The lock is AdvisoryLock.Urgent.
CREATE FUNCTION holds_up_urgent_work(session int) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    RETURN EXISTS (
        WITH RECURSIVE awaited (pid) AS (
            SELECT unnest(pg_blocking_pids(pid)) FROM pg_locks WHERE locktype = 'advisory' AND classid = 7100022 AND mode = 'ShareLock'
            UNION
            SELECT unnest(pg_blocking_pids(pid)) FROM awaited)
        SELECT FROM awaited WHERE pid = session);
END $$;
