-- Each index is dropped first, since an interrupted build leaves an invalid one behind.

DROP INDEX CONCURRENTLY IF EXISTS ix_donors_id_key;
CREATE INDEX CONCURRENTLY ix_donors_id_key ON donors (donor_id_key(id) COLLATE "C") WHERE donor_id_needs_index(id);

-- Finds the donors whose turn may be waiting for a weekday. Without statistics the planner would read every donor.
DROP INDEX CONCURRENTLY IF EXISTS ix_donors_with_weekdays;
CREATE INDEX CONCURRENTLY ix_donors_with_weekdays ON donors (region_id, cycle_start) WHERE visit_weekdays IS NOT NULL;
ANALYZE donors (visit_weekdays);
