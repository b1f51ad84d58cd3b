-- Removes bookings for erasure or retention: those of some donors, and those before a date. They did take place, so
-- the tallies keep them, and a live one keeps its slot.
CREATE FUNCTION forget_bookings(donor_ids text[], before date) RETURNS void LANGUAGE plpgsql SET plan_cache_mode = force_custom_plan AS $$
BEGIN
    PERFORM set_config('matching.forgets_bookings', 'true', true);
    DELETE FROM bookings WHERE donor_id = ANY(donor_ids) OR date < before;
    PERFORM set_config('matching.forgets_bookings', 'false', true);
END $$;
