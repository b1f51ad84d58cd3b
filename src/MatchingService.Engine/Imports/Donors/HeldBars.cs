using System.Globalization;

namespace MatchingService.Engine.Imports.Donors;

/// <summary>
/// Bars that hold although their row is not stored: it was rejected, or it names an erased donor or a look-alike. They
/// wait in the temporary table <c>held_bars</c>. Those of an id that no donor has are kept under its hash.
/// </summary>
internal sealed class HeldBars(Staging staging)
{
    private const string Strongest = """
        SELECT id, coalesce(bool_or(opted_out), false) AS opted_out, max(paused_until) AS paused_until,
            max(deferred_until) AS deferred_until, max(last_donated_on) AS last_donated_on, min(region_id) AS region_id
        FROM held_bars
        """;

    private int count;

    /// <summary>The good rows that were taken out of the staging table.</summary>
    public int RowsMoved { get; private set; }

    /// <summary>SQL for the region that owns the bar of an id that no donor has. The caller reaches it.</summary>
    private string RegionOfBar =>
        staging.Db.Caller.IsScoped ? "coalesce(s.region_id, (SELECT min(id) FROM caller_regions))" : "s.region_id";

    /// <summary>SQL for the last day of a row's bars, where it has the columns of a donor.</summary>
    public static string EndOf(string row) =>
        $"CASE WHEN {row}.opted_out THEN 'infinity' ELSE greatest({row}.paused_until, {row}.deferred_until) END";

    /// <summary>SQL that holds where a bar with this last day is not over.</summary>
    public string IsRunning(string end) =>
        string.Create(CultureInfo.InvariantCulture, $"coalesce({end} >= '{staging.Dates.EarliestToday:O}', false)");

    public Task PrepareAsync() =>
        staging.ExecuteAsync(
            """
            CREATE TEMP TABLE held_bars (
                id text COLLATE "C", opted_out boolean, paused_until date, deferred_until date, last_donated_on date,
                is_guess boolean, region_id text COLLATE "C") ON COMMIT DROP
            """
        );

    /// <summary>
    /// Holds the bars of the rows <c>s</c> that meet the condition, for the donor that the SQL names.
    /// </summary>
    /// <param name="source">A join that the two expressions may use.</param>
    public async Task HoldAsync(string condition, string donor = "s.id", string source = "")
    {
        count += await staging.ExecuteAsync(
            $"""
            INSERT INTO held_bars
            SELECT {donor}, s.opted_out, s.paused_until, s.deferred_until, s.last_donated_on, s.bar_is_guess,
                {RegionOfBar}
            FROM staged s {source}
            WHERE ({condition}) AND s.id IS NOT NULL AND coalesce({EndOf("s")}, s.last_donated_on) IS NOT NULL
            """
        );
    }

    /// <summary>Takes rows out of the import, once their bars are held.</summary>
    public async Task RemoveRowsAsync(string condition)
    {
        RowsMoved += await staging.CountAsync($"NOT rejected AND ({condition})");
        await staging.ExecuteAsync($"DELETE FROM staged s WHERE {condition}");
    }

    /// <summary>Call it once the good rows are stored, since a bar may be for one of the new donors.</summary>
    public async Task StoreAsync()
    {
        if (count == 0)
        {
            return;
        }

        await staging.ExecuteAsync(
            $"""
            ANALYZE held_bars;
            RESET enable_nestloop;
            UPDATE donors t SET (opted_out, paused_until, deferred_until, last_donated_on) = ({Merged("b")})
            FROM ({Strongest} GROUP BY id) b
            WHERE t.id = b.id
                AND (t.opted_out, t.paused_until, t.deferred_until, t.last_donated_on) IS DISTINCT FROM ({Merged("b")})
            """
        );

        // A guess is not kept for someone who was never stored: they cannot be notified, and the mended row will tell.
        await staging.ExecuteAsync(
            $"""
            INSERT INTO erased_donors AS t (
                id_hash, key_hash, erased_on, opted_out, paused_until, deferred_until, last_donated_on, region_id)
            SELECT erased_hash(erasure_salt, b.id), erased_hash(erasure_salt, donor_id_key(b.id)),
                (matching_now() AT TIME ZONE 'UTC')::date, opted_out, paused_until, deferred_until, last_donated_on,
                region_id
            FROM installation, ({Strongest} h
                WHERE NOT EXISTS (SELECT FROM donors d WHERE d.id = h.id)
                    AND ((NOT is_guess AND {IsRunning(EndOf("h"))}) OR {IsErased("h")})
                GROUP BY id) b
            ON CONFLICT (id_hash) DO UPDATE
            SET (opted_out, paused_until, deferred_until, last_donated_on) = ({Merged("excluded")})
            """
        );
    }

    /// <summary>SQL that holds where the id of a row is known only by its hash.</summary>
    public static string IsErased(string row) =>
        $"EXISTS (SELECT FROM erased_donors e WHERE e.id_hash = {Hash($"{row}.id")})";

    /// <summary>SQL for the hash of an erased id. The salt is read once, however many rows there are.</summary>
    public static string Hash(string id) => $"erased_hash((SELECT erasure_salt FROM installation), {id})";

    private static string Merged(string row) =>
        $"""
            t.opted_out OR {row}.opted_out, greatest(t.paused_until, {row}.paused_until),
            greatest(t.deferred_until, {row}.deferred_until), greatest(t.last_donated_on, {row}.last_donated_on)
            """;
}
