CREATE FUNCTION product_number(product text) RETURNS smallint LANGUAGE sql IMMUTABLE AS $$
    SELECT (CASE product WHEN 'plasma' THEN 1 WHEN 'platelets' THEN 2 ELSE 0 END)::smallint
$$;
