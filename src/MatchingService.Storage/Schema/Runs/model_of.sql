-- The model that scored an arm of a run. The run names it where all its arms had the same.
CREATE FUNCTION model_of(run uuid, arm text) RETURNS text LANGUAGE sql STABLE AS $$
    SELECT coalesce(model_id, (SELECT one ->> 'modelId' FROM jsonb_array_elements(arms) AS one WHERE one ->> 'name' = arm))
    FROM runs WHERE id = run
$$;
