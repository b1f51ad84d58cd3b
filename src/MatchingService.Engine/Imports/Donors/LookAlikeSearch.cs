namespace MatchingService.Engine.Imports.Donors;

/// <summary>
/// Fills the temporary table <c>look_alikes</c> with what each new id of the file resembles. Two ids look alike where
/// SQL's <c>donor_id_key</c> gives the same for both. The work grows with the file, and not with the register.
/// </summary>
internal sealed class LookAlikeSearch(Staging staging, HeldBars bars, UnmatchedIds unmatched)
{
    private const int ManyIds = 10_000;
    private const int WidestPadding = 20;

    /// <summary>Whether there is any. <c>source</c> is stored, file, erased or held. The last two have only a hash.</summary>
    /// <param name="keysRepeat">Whether the table <c>repeated_keys</c> has rows.</param>
    public async Task<bool> FindAsync(bool keysRepeat)
    {
        await staging.ExecuteAsync(
            """
            CREATE TEMP TABLE look_alikes (id text COLLATE "C", source text, other text COLLATE "C", bar_end date, hash bytea)
            ON COMMIT DROP
            """
        );
        if (keysRepeat)
        {
            await FindInFileAsync();
        }

        var hasErased = await staging.HoldsAsync("EXISTS (SELECT FROM erased_donors)");
        var hasDonors = await staging.HoldsAsync("EXISTS (SELECT FROM donor_cells WHERE donors > 0)");
        var newIds = 0;
        if (hasErased || hasDonors)
        {
            await unmatched.StageAsync();
            newIds = await staging.CountAsync("true", "new_ids");
        }

        if (newIds > 0 && hasDonors)
        {
            await FindStoredAsync();
        }

        if (newIds > 0 && hasErased)
        {
            await FindErasedAsync(newIds);
        }

        return await staging.HoldsAsync("EXISTS (SELECT FROM look_alikes)");
    }

    // Each id is set beside the one of its group with the strongest bar, so a large group costs no more than its size.
    private Task<int> FindInFileAsync() =>
        staging.ExecuteAsync(
            $"""
            INSERT INTO look_alikes
            SELECT id, 'file', other, other_end FROM (
                SELECT id, first_value(id) OVER strongest AS other, first_value(bar_end) OVER strongest AS other_end
                FROM (
                    SELECT id, id_key, min(row) AS row, max({HeldBars.EndOf("s")}) AS bar_end
                    FROM staged s JOIN repeated_keys USING (id_key) GROUP BY 1, 2) AS ids
                WINDOW strongest AS (PARTITION BY id_key ORDER BY bar_end DESC NULLS LAST, row)) AS pairs
            WHERE id <> other AND NOT EXISTS (SELECT FROM donors d WHERE d.id = pairs.id)
            """
        );

    private async Task FindStoredAsync()
    {
        var barEnd = $"CASE WHEN d.awaits_consent THEN 'infinity' ELSE {HeldBars.EndOf("d")} END";
        var found = $"SELECT n.id, 'stored', d.id, {barEnd} FROM new_ids n";
        await staging.ExecuteAsync(
            $"""
            INSERT INTO look_alikes
            {found}, LATERAL (SELECT * FROM donors WHERE id = n.id_key {staging.LookUp}) d
            WHERE n.id <> n.id_key AND {staging.InScope("d")}
            UNION ALL
            {found}, LATERAL (SELECT * FROM donors WHERE id = upper(n.id_key) {staging.LookUp}) d
            WHERE upper(n.id_key) NOT IN (n.id, n.id_key) AND {staging.InScope("d")}
            """
        );

        // The planner has no statistics for a partial index, so it is held to one lookup for each id.
        // A spreadsheet keeps 15 digits of a number and makes the rest zeros, in every row of its column.
        await staging.ExecuteAsync(
            $"""
            SET LOCAL enable_seqscan = off;
            SET LOCAL enable_bitmapscan = off;
            INSERT INTO look_alikes
            {found}, LATERAL (
                SELECT * FROM donors
                WHERE donor_id_needs_index(id) AND donor_id_key(id) COLLATE "C" = n.id_key
                    AND {staging.InScope("donors")} OFFSET 0) d
            UNION ALL
            {found}, LATERAL (
                SELECT * FROM donors
                WHERE id BETWEEN n.id AND rpad(left(n.id, 15), length(n.id), '9') AND length(id) = length(n.id)
                    AND id ~ '^[0-9]+$' AND {staging.InScope("donors")} OFFSET 0) d
            WHERE length(n.id) > 15 AND n.id ~ '^[1-9][0-9]*$'
                AND NOT EXISTS (SELECT FROM staged WHERE length(id) > 15 AND id ~ '^[0-9]{"{15}"}[0-9]*[1-9]0*$');
            RESET enable_seqscan;
            RESET enable_bitmapscan
            """
        );
    }

    // An id that is held exactly as it is gets its own bars back, so only another's bar concerns it.
    // One whose region is not known may be the caller's own.
    private async Task FindErasedAsync(int newIds)
    {
        var found = $"""
            INSERT INTO look_alikes
            SELECT n.id, CASE WHEN x.was_stored OR x.last_notified_on IS NOT NULL THEN 'erased' ELSE 'held' END, NULL,
                {HeldBars.EndOf("x")}, x.id_hash
            FROM new_ids n
            """;
        var matters =
            $"x.id_hash <> {HeldBars.Hash("n.id")} AND (x.region_id IS NULL OR {staging.InScope("x")}) "
            + $"AND ({bars.IsRunning(HeldBars.EndOf("x"))} OR NOT {HeldBars.IsErased("n")})";
        await staging.ExecuteAsync(
            $"{found} JOIN erased_donors x ON x.key_hash = {HeldBars.Hash("n.id_key")} WHERE {matters}"
        );

        // The first release kept only the hash of the id as written, so the usual spellings are tried against it.
        if (await staging.HoldsAsync("EXISTS (SELECT FROM erased_donors WHERE key_hash IS NULL)"))
        {
            await staging.ExecuteAsync(
                $"""
                {found} CROSS JOIN LATERAL unnest({Spellings(newIds)}) AS spelling
                JOIN erased_donors x ON x.id_hash = {HeldBars.Hash("spelling")}
                WHERE spelling <> n.id AND x.key_hash IS NULL AND {matters}
                """
            );
        }
    }

    // Each spelling costs a hash for each new id, so a large file tries only the paddings that stored ids show.
    private static string Spellings(int newIds)
    {
        var widths =
            newIds <= ManyIds
                ? $"SELECT generate_series(2, {WidestPadding})"
                : "SELECT DISTINCT length(id) "
                    + "FROM (SELECT id FROM donors WHERE id >= '0' AND id < '1' ORDER BY id LIMIT 1000) p";
        return $"""
            CASE WHEN n.id_key ~ '^[0-9]+$' THEN ARRAY[n.id_key, '+' || n.id_key, n.id_key || '.0'] || ARRAY(
                SELECT lpad(n.id_key, width, '0') FROM unnest(ARRAY({widths})) AS width WHERE width > length(n.id_key))
            WHEN octet_length(n.id) = length(n.id) THEN ARRAY[n.id_key, upper(n.id_key), initcap(n.id_key)]
            ELSE ARRAY(
                SELECT unnest(ARRAY[normalize(cased, NFC), normalize(cased, NFD)])
                FROM normalize(n.id, NFD) AS parts,
                    unnest(ARRAY[parts, lower(parts), upper(parts), initcap(parts), n.id_key]) AS cased) END
            """;
    }
}
