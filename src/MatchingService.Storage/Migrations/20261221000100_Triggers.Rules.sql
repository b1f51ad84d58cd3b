-- New donation rules or age limits cancel today's unsent notifications that they bar.
CREATE FUNCTION on_rules_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM cancel_lapsed_at(ARRAY(SELECT id FROM recipients WHERE region_id = NEW.id));
    RETURN NULL;
END $$;

CREATE TRIGGER rules_changed AFTER UPDATE ON regions FOR EACH ROW
WHEN ((OLD.donation_rules, OLD.min_age, OLD.max_age) IS DISTINCT FROM (NEW.donation_rules, NEW.min_age, NEW.max_age))
EXECUTE FUNCTION on_rules_changed();

-- The first release kept a donation as feedback, and the latest as a date on the donor. A yearly cap counts them all.
WITH zones AS MATERIALIZED (
    SELECT id, coalesce(name, 'UTC') AS zone FROM regions LEFT JOIN pg_timezone_names ON name = time_zone)
INSERT INTO donations (donor_id, date, notification_id, kind)
SELECT n.donor_id, (f.occurred_at AT TIME ZONE zone)::date, n.id, 'unstated'
FROM feedback f JOIN notifications n ON n.id = f.notification_id JOIN zones ON zones.id = n.region_id
WHERE f.action = 'donation' AND f.occurred_at >= oldest_donation_that_bars();

SELECT refresh_donations(ARRAY(
    SELECT id FROM donations JOIN donors ON id = donor_id WHERE date < reported_donation_on));
