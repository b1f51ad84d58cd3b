-- Cancels today's unsent notifications about some recipients that no longer hold. The lock makes a run that is
-- committing either finish first, or wait and then see the change. Every closing comes here, and may cause follow-ups.
CREATE FUNCTION cancel_lapsed_at(recipient_ids text[], changed_end text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    in_doubt uuid[];
BEGIN
    IF cardinality(recipient_ids) > 0 THEN
        PERFORM pg_advisory_xact_lock(7100008, 'recipients'::regclass::oid::integer);
        EXECUTE $q$
            SELECT array_agg(n.id) FROM batches b, LATERAL (
                SELECT id FROM notifications
                WHERE id > b.id AND id < (left(b.id::text, 28) || 'ffffffff')::uuid AND id >= $2
                    AND status = 'chosen' AND recipient_id = ANY($1) OFFSET 0) AS n
            WHERE b.expires_at > matching_now() AND (b.recipient_id = ANY($1) OR EXISTS (
                SELECT FROM ledger WHERE run_id = b.id AND recipient_id = ANY($1)))
        $q$ INTO in_doubt USING recipient_ids, first_live_id();
        PERFORM cancel_lapsed(in_doubt, changed_end);
        INSERT INTO follow_up_causes (recipient_ids) SELECT recipient_ids WHERE changed_end = 'recipient';
    END IF;
END $$;
