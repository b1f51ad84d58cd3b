-- No dump keeps a row's transaction, and no template copy keeps its database's OID. A restart, a failover, VACUUM FULL
-- and pg_upgrade keep both.
CREATE FUNCTION lineage_origin(writer xid) RETURNS text LANGUAGE sql STABLE AS $$
    SELECT concat_ws('/', writer, oid, 'lineage'::regclass::oid) FROM pg_database WHERE datname = current_database()
$$;
