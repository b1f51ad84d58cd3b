-- A donation that named no site was credited on trust. It loses that once another report places it elsewhere.
CREATE FUNCTION take_back_given_elsewhere(donor_ids text[]) RETURNS void LANGUAGE plpgsql STRICT
SET plan_cache_mode = force_custom_plan AS $$
DECLARE
    ids uuid[];
BEGIN
    SELECT array_agg(DISTINCT n.id) INTO ids
    FROM donations g
    JOIN feedback f ON f.notification_id = g.notification_id AND f.action = 'donation' AND NOT f.of_booking
    JOIN notifications n ON n.id = f.notification_id
    WHERE g.donor_id IN (SELECT unnest(donor_ids))
        AND NOT (SELECT bool_or(recipient_id = n.recipient_id) FROM donations WHERE donor_id = g.donor_id AND date = g.date);
    PERFORM take_back_actions(ids, array_fill('donation'::text, ARRAY[coalesce(cardinality(ids), 0)]));
END $$;
