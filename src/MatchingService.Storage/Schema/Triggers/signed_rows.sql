-- SQL for what a statement did to a table: the rows that it left with the sign 1, and those that it replaced with -1.
CREATE FUNCTION signed_rows(operation text) RETURNS text LANGUAGE sql IMMUTABLE AS $$
    SELECT '(' || concat_ws(' UNION ALL ',
        CASE WHEN operation <> 'DELETE' THEN 'SELECT *, 1 AS sign FROM new_rows' END,
        CASE WHEN operation <> 'INSERT' THEN 'SELECT *, -1 AS sign FROM old_rows' END) || ') AS change'
$$;
