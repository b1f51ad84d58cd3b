-- An id is a salted hash of what the message is, so one that is made again after a restore has the id that it was sent
-- under. Its end is a check of its start, by which an ack knows an erased follow-up from a mistyped id.
CREATE FUNCTION follow_up_id(salt bytea, start bytea) RETURNS uuid LANGUAGE sql IMMUTABLE AS $$
    SELECT encode(marked || substring(sha256(salt || marked) FOR 4), 'hex')::uuid
    FROM (SELECT set_byte(set_byte(substring(start FOR 12), 6, get_byte(start, 6) & 15 | 128), 8, get_byte(start, 8) & 63 | 128) AS marked) AS version8
$$;
