-- The latest cancellation or move of a date that a donor got, or that a sender has held.
CREATE FUNCTION last_heard(donor text, recipient text, day date) RETURNS SETOF follow_ups LANGUAGE sql STABLE AS $$
    SELECT * FROM follow_ups
    WHERE donor_id = donor AND recipient_id = recipient AND visit_date = day AND kind IN ('cancelled', 'moved') AND NOT is_outdated
        AND (status = 'sent' OR status <> 'failed' AND leased_until IS NOT NULL)
    ORDER BY number DESC LIMIT 1
$$;
