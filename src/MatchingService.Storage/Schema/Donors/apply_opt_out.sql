-- Moves an id's pending opt-outs to its donor, whose trigger cancels what is unsent. Where no donor has the id, the bar is
-- kept under its hash. A respelt id must not leave its donor to be notified, and that donor may have been stored since the
-- opt-out arrived. The lock is AdvisoryLock.HeldBars.
CREATE FUNCTION apply_opt_out(named text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    regions text[];
    was_erased boolean;
BEGIN
    FOR regions IN DELETE FROM pending_opt_outs WHERE donor_id = named RETURNING caller_regions LOOP
        UPDATE donors SET opted_out = true WHERE id = named;
        CONTINUE WHEN FOUND;

        -- The id may have been stored just before the lock, and cannot be stored under it.
        PERFORM pg_advisory_xact_lock(7100020, hashtext(current_schema()));
        UPDATE donors SET opted_out = true WHERE id = named;
        CONTINUE WHEN FOUND;

        -- The id is in hand again, so a row of the first release gains the hash by which its look-alikes are known.
        INSERT INTO erased_donors (id_hash, key_hash, region_id, erased_on, opted_out)
        VALUES (
            erased_hash(named), erased_hash(donor_id_key(named)), (SELECT min(id COLLATE "C") FROM unnest(regions) AS id),
            utc_today(), true)
        ON CONFLICT (id_hash) DO UPDATE SET opted_out = true, key_hash = excluded.key_hash
        RETURNING was_stored INTO was_erased;
        CONTINUE WHEN was_erased;

        UPDATE donors SET opted_out = true WHERE NOT opted_out AND id = ANY(ARRAY(
            SELECT id FROM donors_with_key(donor_id_key(named)) WHERE regions IS NULL OR region_id = ANY(regions)));
    END LOOP;
END $$;
