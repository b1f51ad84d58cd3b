-- No notification below this id invites to a date that is still to come.
CREATE FUNCTION first_open_invitation() RETURNS uuid LANGUAGE sql STABLE AS $$
    SELECT first_id_of(least(
        utc_today() - 1,
        (SELECT min(date) FROM runs WHERE visits_end_at > (SELECT matching_now())),
        (SELECT min(r.date) FROM appeal_rounds r JOIN appeals a ON a.id = r.appeal_id WHERE a.visit_date >= (SELECT utc_today() - 1))))
$$;
