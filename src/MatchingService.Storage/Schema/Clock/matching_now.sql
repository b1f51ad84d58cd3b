-- The real time, or a sandbox's own.
CREATE FUNCTION matching_now() RETURNS timestamptz LANGUAGE sql STABLE AS $$
    SELECT coalesce(sandbox_now, now()) FROM installation
$$;
