-- A date that reopens is no longer moved, whoever reopened it. A move that is new is left for its writer to refuse.
-- The first query says whether there is any, since an update of no rows would fire the trigger again for ever.
CREATE FUNCTION end_moves_of_reopened(only_asks boolean) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT format(
    CASE WHEN only_asks THEN 'SELECT EXISTS (%s)'
        ELSE 'UPDATE availability SET moved_to_recipient_id = NULL, moved_to_date = NULL WHERE (recipient_id, date) IN (%s)' END,
    $q$SELECT n.recipient_id, n.date
    FROM new_rows n JOIN old_rows o USING (recipient_id, date, moved_to_recipient_id, moved_to_date) JOIN recipients p ON p.id = n.recipient_id
    WHERE n.moved_to_date IS NOT NULL AND recipient_is_open(p, n::availability, n.date, n.date)$q$)
$$;
