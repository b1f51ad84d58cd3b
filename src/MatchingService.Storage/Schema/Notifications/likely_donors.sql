-- SQL for the donors d whose turn it is on a day, where a batch is so large that reading them all beats looking each one up.
-- Otherwise it is null. It decides only speed: a donor whom it leaves out is looked up. TurnFilter explains its form.
CREATE FUNCTION likely_donors(region regions, day date, batch_size bigint) RETURNS text LANGUAGE sql STABLE AS $$
    SELECT CASE
        WHEN batch_size < 500 OR 4 * batch_size * CASE region.timing WHEN 'fixed' THEN region.k ELSE 1 END
            < (SELECT sum(donors) FROM donor_cells WHERE region_id = region.id) THEN NULL
        WHEN region.timing = 'fixed' THEN format(
            'd.region_id = (SELECT %1$L) AND (%2$L::date - d.cycle_start) %% %4$s = 0
                AND d.cycle_start = ANY(ARRAY(SELECT %2$L::date - generate_series(0, %3$s, %4$s)))',
            region.id, day, day - date '1900-01-01', region.k)
        ELSE format('d.region_id = %L', region.id) END
$$;
