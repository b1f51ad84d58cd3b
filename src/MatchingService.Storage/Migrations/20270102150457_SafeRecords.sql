-- A constant default rewrites no row.
ALTER TABLE donors
    ADD awaits_consent boolean NOT NULL DEFAULT false, ADD birth_date date, ADD open_deferral text COLLATE "C",
    ADD unreachable boolean NOT NULL DEFAULT false;
ALTER TABLE erased_donors
    ADD open_deferral text COLLATE "C", ADD unreachable boolean NOT NULL DEFAULT false,
    ADD was_stored boolean NOT NULL DEFAULT false;

-- The first release kept a row only on erasure, and gave it no date. Since then an erasure has always left its region,
-- and a waiting id has always had a bar and no history. Where a row fits both, the audit trail decides by whether its
-- region had an erasure on its day. A sandbox's days are not the trail's, so there any day counts.
UPDATE erased_donors SET was_stored = true
WHERE erased_on IS NULL OR region_id IS NOT NULL AND (
    last_notified_on IS NOT NULL OR k IS NOT NULL
    OR NOT opted_out AND paused_until IS NULL AND deferred_until IS NULL
    OR (region_id, CASE WHEN (SELECT sandbox FROM installation) THEN 'infinity' ELSE erased_on END) IN (
        SELECT before ->> 'region', CASE WHEN sandbox THEN 'infinity' ELSE (at AT TIME ZONE 'UTC')::date END
        FROM audit, installation WHERE action = 'donor.erase'));

-- A stored plan stays good, since each run bars the children among its pre-matches.
ALTER TABLE regions DISABLE TRIGGER USER;
WITH limited AS (UPDATE regions SET min_age = least(18, max_age) WHERE min_age IS NULL RETURNING id, min_age)
UPDATE plans SET assumptions = jsonb_set(assumptions, '{Region.MinAge}', to_jsonb(min_age))
FROM limited WHERE region_id = limited.id AND assumptions -> 'Region.MinAge' = 'null';
ALTER TABLE regions ENABLE TRIGGER USER, ALTER min_age SET NOT NULL, ALTER min_age SET DEFAULT 18;
