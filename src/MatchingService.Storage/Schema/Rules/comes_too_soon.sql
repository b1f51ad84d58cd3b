-- Whether the donor's latest notification, of this date, came inside the gap as it is now.
CREATE FUNCTION comes_too_soon(donor donors, region regions, notified_on date, is_appeal boolean) RETURNS boolean
LANGUAGE sql IMMUTABLE AS $$
    SELECT donor.last_notified_on = notified_on AND donor.previous_notified_on < notified_on
        AND donor.previous_notified_on + least_gap(donor, region, is_appeal) > notified_on
$$;
