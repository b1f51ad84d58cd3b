-- Cancels those that have lapsed among some notifications. An earlier day's stay, since they may have been sent with no
-- ack. The donor's K-day limit stays too, for the same reason. A lost edge is put down to the end that changed.
CREATE FUNCTION cancel_lapsed(ids uuid[], changed_end text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF cardinality(ids) > 0 THEN
        EXECUTE $q$
            UPDATE notifications n SET
                status = 'cancelled',
                cancel_reason = CASE WHEN u.barred THEN 'donor' WHEN u.closed THEN 'recipient' ELSE $2 END
            FROM unsent_notifications u
            WHERE n.id = ANY($1) AND n.status = 'chosen' AND u.id = n.id AND u.id = ANY($1)
                AND (u.barred OR u.closed OR u.edge_gone)
        $q$ USING ids, changed_end;
    END IF;
END $$;
