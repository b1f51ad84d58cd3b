-- The twin of CategoryMatch.
CREATE FUNCTION has_categories(attributes jsonb, needs jsonb) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT NOT EXISTS (
        SELECT FROM jsonb_array_elements(needs) AS need WHERE (
            SELECT bool_and(need -> 'values' ? (attributes ->> name)) FROM jsonb_array_elements_text(need -> 'names') AS name
        ) IS NOT TRUE)
$$;
