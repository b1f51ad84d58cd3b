-- Cancels those that have lapsed among some notifications. An earlier day's stay, since they may have been sent with no
-- ack. The donor's K-day limit stays too, for the same reason. A lost edge is put down to the end that changed.
--
-- OFFSET 0 keeps each a look-up. A new week's table has no statistics, and a join would then compare every pair of ids.
CREATE FUNCTION cancel_lapsed(ids uuid[], changed_end text) RETURNS void LANGUAGE plpgsql SET jit = off AS $$
DECLARE
    lapsed uuid[];
    by_donor uuid[];
    by_recipient uuid[];
BEGIN
    IF cardinality(ids) > 0 THEN
        EXECUTE $q$
            SELECT array_agg(asked), array_agg(asked) FILTER (WHERE barred), array_agg(asked) FILTER (WHERE closed)
            FROM unnest($1) AS asked, LATERAL (
                SELECT barred, closed, edge_gone FROM unsent_notifications WHERE id = asked OFFSET 0) AS judged
            WHERE barred OR closed OR edge_gone
        $q$ INTO lapsed, by_donor, by_recipient USING ids;
    END IF;
    IF lapsed IS NOT NULL THEN
        EXECUTE $q$
            UPDATE notifications SET
                status = 'cancelled',
                cancel_reason = CASE WHEN id = ANY($2) THEN 'donor' WHEN id = ANY($3) THEN 'recipient' ELSE $4 END
            WHERE id = ANY($1) AND status = 'chosen'
        $q$ USING lapsed, by_donor, by_recipient, changed_end;
    END IF;
END $$;
