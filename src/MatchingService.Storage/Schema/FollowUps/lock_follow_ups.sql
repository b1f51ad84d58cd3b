-- AdvisoryLock.FollowUps. It is a transaction's last lock, so its holder waits for nobody.
CREATE FUNCTION lock_follow_ups() RETURNS void LANGUAGE sql AS $$ SELECT pg_advisory_xact_lock(7100055, hashtext(current_schema())) $$;
