-- Where a date takes place, however often it has moved. There is no row where its moves end in a cancellation, in the
-- past, or in a circle.
CREATE FUNCTION takes_place_at(recipient text, day date, today date) RETURNS TABLE (recipient_id text, date date)
LANGUAGE sql STABLE AS $$
    WITH RECURSIVE way AS (
        SELECT recipient COLLATE "C" AS recipient_id, day AS date
        UNION
        SELECT c.moved_to_recipient_id, c.moved_to_date FROM way JOIN closures c USING (recipient_id, date) WHERE c.moved_to_date IS NOT NULL)
    SELECT * FROM way WHERE date >= today
        AND NOT EXISTS (SELECT FROM closures c WHERE c.recipient_id = way.recipient_id AND c.date = way.date AND is_called_off)
$$;
