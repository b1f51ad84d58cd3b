namespace MatchingService.Engine.Imports.Donors;

/// <summary>
/// Passes over the rows of erased donors. They are no error, since a list that still has one must go on bringing its other
/// donors' opt-outs.
/// </summary>
internal static class ErasedRows
{
    /// <summary>Takes them out of the import, and holds their bars.</summary>
    /// <returns>How many good rows there were.</returns>
    public static async Task<int> RemoveAsync(Staging staging, HeldBars bars, UnmatchedIds unmatched, int idAt)
    {
        if (!await staging.HoldsAsync("EXISTS (SELECT FROM erased_donors WHERE was_stored)"))
        {
            return 0;
        }

        await unmatched.StageAsync();
        var found = await staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE erased_ids (id text COLLATE "C") ON COMMIT DROP;
            WITH erased AS (
                DELETE FROM new_ids n USING erased_donors e
                WHERE e.was_stored AND e.id_hash = {HeldBars.Hash("n.id")} RETURNING n.id)
            INSERT INTO erased_ids TABLE erased;
            ANALYZE erased_ids
            """
        );
        if (found == 0)
        {
            return 0;
        }

        await staging.ExecuteAsync(
            """
            CREATE TEMP TABLE erased_rows (LIKE staged) ON COMMIT DROP;
            WITH gone AS (DELETE FROM staged WHERE id IN (SELECT id FROM erased_ids) RETURNING *)
            INSERT INTO erased_rows TABLE gone
            """
        );
        await bars.HoldAsync("true", source: "erased_rows s");
        return await staging.ReportAsync(
            """
            SELECT row, format('%L was erased and stays so. Only PUT /donors/{id} brings them back.', id)
            FROM erased_rows WHERE NOT rejected ORDER BY row
            """,
            idAt,
            staging.Findings.Warning
        );
    }
}
