-- The stored donors whose donor_id_key is this one. The planner has no statistics for a partial index, so OFFSET 0 holds
-- it to one lookup.
CREATE FUNCTION donors_with_key(id_key text) RETURNS TABLE (id text, region_id text) LANGUAGE sql STABLE AS $$
    SELECT id, region_id FROM donors WHERE id IN (id_key, upper(id_key COLLATE "C"))
    UNION
    (SELECT id, region_id FROM donors WHERE donor_id_needs_index(id) AND donor_id_key(id) COLLATE "C" = id_key OFFSET 0)
$$;
