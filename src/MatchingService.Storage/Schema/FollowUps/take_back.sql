-- A cancelled notification keeps its status when its send fails. But its donor then surely was not told.
CREATE FUNCTION take_back(ids uuid[]) RETURNS void LANGUAGE sql AS $$
    WITH unsent AS (SELECT run_id, id, donor_id FROM notifications WHERE id = ANY(ids) AND status = 'cancelled'),
    taken AS (
        UPDATE handouts h SET numbers = h.numbers - u.numbers
        FROM (SELECT run_id, range_agg(int4range(number_of(id), number_of(id), '[]')) AS numbers FROM unsent GROUP BY 1) AS u
        WHERE h.batch_id = u.run_id AND h.numbers && u.numbers)
    INSERT INTO follow_up_causes (waiting_ids) SELECT array_agg(donor_id) FROM unsent HAVING count(*) > 0
$$;
