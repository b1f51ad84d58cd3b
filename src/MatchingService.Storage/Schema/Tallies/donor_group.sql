-- Donors repeat, so an experiment takes its variance from the spread among 64 fixed groups of them.
CREATE FUNCTION donor_group(arm text, donor_id text) RETURNS int LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE arm WHEN '' THEN 0 ELSE (hashtextextended(donor_id, 0) & 63)::int END
$$;
