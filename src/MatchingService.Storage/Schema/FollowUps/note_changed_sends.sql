-- Notes the invitations that turn out to have failed, or to have arrived.
CREATE FUNCTION note_changed_sends() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    INSERT INTO follow_up_causes (waiting_ids, donor_ids)
    SELECT array_agg(n.donor_id) FILTER (WHERE n.status = 'failed'), array_agg(n.donor_id) FILTER (WHERE n.status = 'sent')
    FROM new_rows n JOIN old_rows o USING (id)
    WHERE n.status <> o.status AND n.visit_date >= (SELECT utc_today() - 1) AND (n.status = 'failed' OR n.status = 'sent' AND (
        o.status <> 'chosen' OR (n.recipient_id, n.visit_date) IN (SELECT recipient_id, date FROM closures)))
    HAVING count(*) > 0
$q$ $$;
