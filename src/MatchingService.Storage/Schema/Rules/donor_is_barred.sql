-- Whether a notification of one day must not ask the donor for a product on a date. Each line is the twin of a rule in
-- Engine/Rules, and a plain expression, which PostgreSQL inlines.
CREATE FUNCTION donor_is_barred(donor donors, region regions, product text, notified_on date, visit_date date, is_appeal boolean)
RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT (donor.opted_out OR donor.awaits_consent
        OR donor.unreachable
        OR donor.deferred_until >= visit_date OR donor.open_deferral IS NOT NULL
        OR donor.paused_until >= visit_date
        OR is_outside_age_limits(donor, region, visit_date)
        OR gave_too_lately(donor, region, product, visit_date)
        OR donor.booked_until >= notified_on
        OR donor.appeals_only AND NOT is_appeal
        OR is_held_out(region.id, donor.id, region.holdout_share) AND NOT is_appeal
        OR comes_too_soon(donor, region, notified_on, is_appeal)
        OR donor.cycle_start >= notified_on + CASE WHEN is_appeal THEN region.k ELSE 1 END
        OR donor.visit_weekdays IS NOT NULL AND extract(isodow FROM visit_date)::int <> ALL (donor.visit_weekdays)) IS TRUE
$$;
