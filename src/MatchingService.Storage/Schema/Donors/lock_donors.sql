-- Locks donors in the order of their ids, and gives how many are stored. The subquery keeps the planner from weighing each id.
CREATE FUNCTION lock_donors(ids text[]) RETURNS bigint LANGUAGE plpgsql SET enable_seqscan = off AS $$
BEGIN
    RETURN (SELECT count(*) FROM (SELECT FROM donors WHERE id = ANY((SELECT ids)::text[]) ORDER BY id FOR NO KEY UPDATE) AS locked);
END $$;
