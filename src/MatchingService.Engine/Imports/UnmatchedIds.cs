namespace MatchingService.Engine.Imports;

/// <summary>
/// The one pass that sets a file's ids beside the stored ones. It fills two temporary tables. <c>new_ids</c> has each row
/// whose id is not stored. <c>misplaced</c> has each row that names another region than its stored record's.
/// </summary>
/// <param name="idKey">SQL for the <c>id_key</c> of the staged row <c>s</c>.</param>
internal sealed class UnmatchedIds(Staging staging, string target, string idKey)
{
    private bool isStaged;

    /// <summary>Makes the tables, unless it has done so.</summary>
    public async Task StageAsync()
    {
        if (isStaged)
        {
            return;
        }

        isStaged = true;
        await staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE new_ids (id text COLLATE "C", id_key text COLLATE "C") ON COMMIT DROP;
            CREATE TEMP TABLE misplaced (id text COLLATE "C", stored text, named text) ON COMMIT DROP;
            WITH unmatched AS (
                SELECT s.id, {idKey} AS id_key, p.region_id AS stored, s.region_id AS named FROM staged s
                LEFT JOIN LATERAL (SELECT region_id FROM {target} p WHERE p.id = s.id {staging.LookUp}) p ON true
                WHERE s.id IS NOT NULL AND (p.region_id IS NULL OR p.region_id <> s.region_id)),
            elsewhere AS (INSERT INTO misplaced SELECT id, stored, named FROM unmatched WHERE stored IS NOT NULL)
            INSERT INTO new_ids SELECT id, id_key FROM unmatched WHERE stored IS NULL;
            ANALYZE new_ids, misplaced
            """
        );
    }
}
