-- Each index is dropped first, since an interrupted build leaves an invalid one behind.

DROP INDEX CONCURRENTLY IF EXISTS ix_donors_id_key;
CREATE INDEX CONCURRENTLY ix_donors_id_key ON donors (donor_id_key(id) COLLATE "C") WHERE donor_id_needs_index(id);
