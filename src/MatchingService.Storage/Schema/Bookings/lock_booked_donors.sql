-- Locks donors, whose ids come in order. A run or an erasure then either comes first and is seen, or waits and sees
-- their bookings.
CREATE FUNCTION lock_booked_donors(ids text[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF cardinality(ids) > (
        SELECT count(*) FROM unnest(ids) AS named (donor_id),
        LATERAL (SELECT FROM donors WHERE id = donor_id FOR NO KEY UPDATE) AS locked)
    THEN
        PERFORM start_again('A booking would name an erased donor.');
    END IF;
END $$;
