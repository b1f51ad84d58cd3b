-- Whether an interval or a yearly cap bars a day. The rules are read only for those whom they could bar.
CREATE FUNCTION gave_too_lately(donor donors, region regions, product text, day date) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE
        WHEN region.donation_rules IS NULL THEN
            greatest(donor.last_donated_on, donor.reported_donation_on) + region.donation_interval_days > day
        WHEN greatest(donor.last_donated_on, donor.reported_donation_on) + 365 > day
            OR region.donation_rules @> '[{"maxPerYear": 0}]' THEN breaks_donation_rules(
                region.donation_rules, region.donation_interval_days, donor.sex, donor.donation_dates,
                donor.donation_products, donor.last_donated_on, donor.reported_donation_on, product, day)
    END
$$;
