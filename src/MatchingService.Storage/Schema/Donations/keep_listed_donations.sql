-- A list gives only the last donation, and caps and impact count the earlier ones too. A date that moves back is a
-- correction, and undoes the later ones that the list gave. One that is cleared undoes only itself. It gives the donors
-- whose donations it changed.
CREATE FUNCTION keep_listed_donations() RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    WITH moved AS (
        SELECT id, o.last_donated_on AS was, n.last_donated_on AS now FROM old_rows o JOIN new_rows n USING (id)
        WHERE o.last_donated_on IS DISTINCT FROM n.last_donated_on AND o.last_donated_on IS NOT NULL),
    kept AS (
        INSERT INTO donations (donor_id, date, notification_id, kind)
        SELECT id, was, '00000000-0000-0000-0000-000000000000', 'listed' FROM moved
        WHERE was < now
        ON CONFLICT DO NOTHING RETURNING donor_id),
    undone AS (
        DELETE FROM donations USING moved WHERE donor_id = id AND kind = 'listed' AND date > coalesce(now, was - 1)
        RETURNING donor_id)
    SELECT ARRAY(TABLE kept UNION TABLE undone)
$q$ $$;
