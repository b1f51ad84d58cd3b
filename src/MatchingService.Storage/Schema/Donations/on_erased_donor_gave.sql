-- A later donation of an erased donor must not make us forget the one before it.
CREATE FUNCTION on_erased_donor_gave() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.donation_dates := NEW.donation_dates || OLD.last_donated_on;
    NEW.donation_products := NEW.donation_products || 0::smallint;
    RETURN NEW;
END $$;

CREATE TRIGGER gave BEFORE UPDATE ON erased_donors FOR EACH ROW
WHEN (OLD.last_donated_on < NEW.last_donated_on AND array_position(NEW.donation_dates, OLD.last_donated_on) IS NULL)
EXECUTE FUNCTION on_erased_donor_gave();
