namespace MatchingService.Engine.Imports;

/// <summary>For files that only bar donors, where a respelt id must not let a donor slip through.</summary>
internal static class StoredSpellings
{
    /// <summary>
    /// Gives an unknown id in the staged column <c>donor_id</c> the spelling of the one stored donor whom it looks
    /// like, with a warning.
    /// </summary>
    /// <param name="condition">SQL that holds for the rows <c>s</c> whose donor matters.</param>
    public static async Task RestoreAsync(Staging staging, int column, string condition = "true")
    {
        await staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE respelt ON COMMIT DROP AS
            SELECT written, min(stored.id) AS stored, count(*) AS donors FROM (
                SELECT DISTINCT donor_id AS written, donor_id_key(donor_id) COLLATE "C" AS id_key FROM staged s
                WHERE NOT rejected AND ({condition})
                    AND NOT EXISTS (SELECT FROM donors d WHERE d.id = s.donor_id AND {staging.InScope("d")})
            ) AS unknown,
            LATERAL (SELECT id FROM donors_with_key(id_key) d WHERE {staging.InScope("d")}) AS stored
            WHERE NOT EXISTS (
                SELECT FROM erased_donors e WHERE id_hash = erased_hash(written) AND {staging.InScope("e")})
            GROUP BY 1
            """
        );
        await staging.RejectAsync(
            column,
            "donor_id IN (SELECT written FROM respelt WHERE donors > 1)",
            "format('There is no donor %L, and it looks like several. Write the id as it is stored.', donor_id)"
        );
        var found = await staging.WarnAsync(
            column,
            "NOT rejected AND donor_id IN (SELECT written FROM respelt)",
            "format('There is no donor %L, so the row is taken for %L.', donor_id, "
                + "(SELECT stored FROM respelt WHERE written = donor_id))"
        );
        if (found > 0)
        {
            await staging.ExecuteAsync("UPDATE staged SET donor_id = stored FROM respelt WHERE written = donor_id");
        }
    }
}
