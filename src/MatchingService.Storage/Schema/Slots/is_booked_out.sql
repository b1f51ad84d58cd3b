-- Whether bookings alone hold all of a date's slots. The entry and the tally are that date's, or all nulls.
CREATE FUNCTION is_booked_out(recipient recipients, entry availability, tally visit_tallies) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT (tally.booked + tally.kept >= coalesce(entry.slots, recipient.slots)) IS TRUE
$$;
