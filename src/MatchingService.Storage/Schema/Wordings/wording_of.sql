-- A recipient's name, address and hours on a date, as they were for the batch with a sequence. Null gives today's.
CREATE FUNCTION wording_of(recipient text, day date, sequence bigint) RETURNS TABLE (name text, address text, hours text)
LANGUAGE sql STABLE AS $$
    SELECT own.name, own.address, coalesce(dated.hours, own.hours)
    FROM (
        SELECT name, address, hours, last_sequence FROM former_wordings
        WHERE recipient_id = recipient AND date = '-infinity' AND last_sequence >= sequence
        UNION ALL SELECT name, address, hours, NULL FROM recipients WHERE id = recipient
        ORDER BY last_sequence LIMIT 1) AS own
    LEFT JOIN (
        SELECT hours, last_sequence FROM former_wordings WHERE recipient_id = recipient AND date = day AND last_sequence >= sequence
        UNION ALL SELECT hours, NULL FROM availability WHERE recipient_id = recipient AND date = day
        ORDER BY last_sequence LIMIT 1) AS dated ON true
$$;
