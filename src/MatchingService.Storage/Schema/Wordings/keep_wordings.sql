-- Keeps what is being replaced, for the batches that are stored. The lock lets a run that is committing finish first.
CREATE FUNCTION keep_wordings(replaced former_wordings[]) RETURNS void LANGUAGE plpgsql STRICT AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(7100008, 'recipients'::regclass::oid::integer);
    INSERT INTO former_wordings (recipient_id, date, last_sequence, name, address, hours)
    SELECT recipient_id, date, latest, name, address, hours
    FROM unnest(replaced), (SELECT max(sequence) AS latest FROM batches) AS stored WHERE latest IS NOT NULL
    ON CONFLICT DO NOTHING;
END $$;
