namespace MatchingService.Engine.Imports.Donors;

/// <summary>Whether ids that differ only in spelling may be the same donor.</summary>
internal enum IdMatching
{
    /// <summary>They may, so a new id is checked against its look-alikes.</summary>
    Guarded,

    /// <summary>They are different donors.</summary>
    Exact,
}

/// <summary>
/// Keeps a respelt id, such as 12345.0 for 12345, from coming back as a new donor without their bars. Ids are never
/// rewritten: a look-alike can take a bar from a row, and nothing else.
/// </summary>
internal sealed class LookAlikes(Staging staging, HeldBars bars, UnmatchedIds unmatched, int idAt)
{
    private const string Advice =
        " Spreadsheets drop leading zeros and change ids in other ways. Write the id as it was before, "
        + "or set ids=exact if these are different donors.";

    /// <param name="keysRepeat">Whether the table <c>repeated_keys</c> has rows.</param>
    public async Task CheckAsync(bool keysRepeat)
    {
        if (!await new LookAlikeSearch(staging, bars, unmatched).FindAsync(keysRepeat))
        {
            return;
        }

        await DecideAsync();
        await bars.PassOnAsync("SELECT id, hash FROM look_alikes WHERE source = 'held'");
        await staging.ReportAsync(Findings("outcome = 'bar'"), idAt, staging.Findings.Warning);
        await bars.HoldAsync("outcome = 'bar'", "v.stored_id", "staged s JOIN verdicts v USING (id)");
        await bars.RemoveRowsAsync("id IN (SELECT id FROM verdicts WHERE outcome = 'bar')");

        await staging.ExecuteAsync("CREATE INDEX ON verdicts (id)");
        await staging.RejectAsync(
            idAt,
            "id IN (SELECT id FROM verdicts WHERE outcome = 'error')",
            "(SELECT message FROM verdicts v WHERE v.id = s.id)",
            Advice
        );
        await staging.ReportAsync(Findings("outcome = 'warning'"), idAt, problem =>
            staging.Findings.Warning(problem with { Message = problem.Message + Advice })
        );
    }

    private static string Findings(string condition) =>
        $"SELECT row, message FROM staged JOIN verdicts USING (id) WHERE {condition} ORDER BY row";

    // One verdict for each id and not for each row, so that a donor's other rows cannot bring them in unbarred.
    private Task<int> DecideAsync()
    {
        var rowBars = bars.IsRunning("own_end");
        var barsOne = $"{rowBars} AND stored = 1";
        var barsSeveral = $"{rowBars} AND stored > 1";
        var fileBarsMore = $"{bars.IsRunning("file_end")} AND file_end > coalesce(own_end, '-infinity')";
        return staging.ExecuteAsync(
            $"""
            ANALYZE look_alikes;
            CREATE TEMP TABLE verdicts ON COMMIT DROP AS
            SELECT id, stored_id,
                CASE
                    WHEN {barsOne} THEN 'bar'
                    WHEN {barsSeveral} OR barred_id IS NOT NULL OR erased OR {fileBarsMore} THEN 'error'
                    ELSE 'warning' END AS outcome,
                CASE
                    WHEN {barsOne} THEN format(
                        '%L is not stored, but looks like %L, so its bar goes to that donor. '
                            || 'The rest of the row is not stored.',
                        id, stored_id)
                    WHEN {barsSeveral} THEN format(
                        'The row bars %L, which is not stored, and could mean %L or %L. Neither is barred.',
                        id, stored_id, last_stored_id)
                    WHEN barred_id IS NOT NULL THEN format(
                        '%L is new, but looks like %L, who has opted out or has another bar.', id, barred_id)
                    WHEN erased THEN format(
                        '%L is new, but looks like the id of a donor who was erased, or barred before they '
                            || 'were stored. Only a hash of that id is kept.', id)
                    WHEN {fileBarsMore} THEN format('%L is new, but looks like %L, whom this file bars.', id, file_id)
                    WHEN held THEN format(
                        '%L is new, and looks like an id that was barred before it was stored. It gets that bar.', id)
                    WHEN stored > 0 THEN format('%L is new, but looks like the stored donor %L.', id, stored_id)
                    ELSE format('%L is new, but looks like %L in this file.', id, file_id) END AS message
            FROM (
                SELECT id,
                    count(DISTINCT other) FILTER (WHERE source = 'stored') AS stored,
                    min(other) FILTER (WHERE source = 'stored') AS stored_id,
                    max(other) FILTER (WHERE source = 'stored') AS last_stored_id,
                    min(other) FILTER (WHERE source = 'stored' AND {bars.IsRunning("bar_end")}) AS barred_id,
                    bool_or(source = 'erased') AS erased,
                    bool_or(source = 'held') AS held,
                    min(other) FILTER (WHERE source = 'file') AS file_id,
                    max(bar_end) FILTER (WHERE source = 'file') AS file_end
                FROM look_alikes GROUP BY id) AS others
            JOIN (
                SELECT id, max({HeldBars.EndOf("s")}) AS own_end FROM staged s
                WHERE id IN (SELECT id FROM look_alikes) GROUP BY id) AS own USING (id);
            ANALYZE verdicts
            """
        );
    }
}
