-- Whether a notification of one day may invite to a date. The entry is that date's availability, or all nulls.
CREATE FUNCTION recipient_is_open(recipient recipients, entry availability, notified_on date, visit_date date)
RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE
        WHEN recipient.retired OR recipient.closed_by IS NOT NULL OR coalesce(entry.slots, recipient.slots) = 0 THEN false
        WHEN entry.available IS NOT NULL THEN entry.available
        WHEN entry.probability = 1 THEN true
        WHEN entry.probability = 0 AND visit_date > notified_on THEN false
        WHEN extract(isodow FROM visit_date) <> ALL (recipient.open_weekdays) THEN false
        WHEN visit_date = ANY (recipient.closed_dates) THEN false
        ELSE recipient.kind = 'static' OR (entry.slots IS NOT NULL AND entry.probability IS NULL)
    END
$$;
