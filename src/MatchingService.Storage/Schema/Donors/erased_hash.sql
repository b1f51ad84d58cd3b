-- What is kept of an erased donor's id. The first form is inlined, and so is the faster over many rows.
CREATE FUNCTION erased_hash(salt bytea, id text) RETURNS bytea LANGUAGE sql STABLE AS $$
    SELECT sha256(salt || convert_to(id, 'UTF8'))
$$;

CREATE FUNCTION erased_hash(id text) RETURNS bytea LANGUAGE sql STABLE AS $$
    SELECT erased_hash(erasure_salt, erased_hash.id) FROM installation
$$;
