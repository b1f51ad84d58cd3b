CREATE FUNCTION notification_partition_name(day date) RETURNS text LANGUAGE sql STABLE AS $$
    SELECT 'notifications_' || to_char(monday_of(day), 'YYYY_MM_DD')
$$;
