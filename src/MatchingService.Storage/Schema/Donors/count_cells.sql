CREATE FUNCTION count_cells(operation text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT $q$
    INSERT INTO donor_cells AS c (region_id, cell, donors)
    SELECT region_id, donor_cell(latitude, longitude), sum(sign) FROM $q$ || signed_rows(operation) || $q$
    GROUP BY 1, 2 HAVING sum(sign) <> 0 ORDER BY 1, 2
    ON CONFLICT (region_id, cell) DO UPDATE SET donors = c.donors + excluded.donors
$q$ $$;
