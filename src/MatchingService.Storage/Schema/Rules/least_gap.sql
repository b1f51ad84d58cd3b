-- The least days from a donor's last notification to a new one. Only their own consent lets an appeal come sooner.
CREATE FUNCTION least_gap(donor donors, region regions, is_appeal boolean) RETURNS int LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE
        WHEN NOT is_appeal THEN greatest(region.k, donor.k)
        WHEN donor.urgent_appeals THEN region.appeal_gap_days
        ELSE greatest(region.k, donor.k, region.appeal_gap_days) END
$$;
