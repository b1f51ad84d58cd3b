using System.Globalization;
using MatchingService.Storage;

namespace MatchingService.Engine.Imports.Donors;

/// <summary>
/// Bars that hold although their row is not stored: it was rejected, or it names an erased donor or a look-alike. They
/// wait in the temporary table <c>held_bars</c>. Those of an id that no donor has are kept under its hash.
/// </summary>
internal sealed class HeldBars(Staging staging)
{
    /// <summary>The columns of a bar, and how the strongest of several values is found.</summary>
    private static readonly BarValue[] Values =
    [
        BarValue.Flag("opted_out"),
        BarValue.Flag("unreachable"),
        BarValue.Date("paused_until"),
        BarValue.Date("deferred_until"),
        BarValue.Date("last_donated_on"),
        new("open_deferral", "text COLLATE \"C\"", "min(open_deferral)", "least"),
    ];

    private static readonly string Names = Each(value => value.Name);

    private static readonly string Strongest =
        $"SELECT id, {Each(value => $"{value.OfRows} AS {value.Name}")}, min(region_id) AS region_id FROM held_bars";

    private int count;

    /// <summary>The good rows that were taken out of the staging table.</summary>
    public int RowsMoved { get; private set; }

    /// <summary>SQL for the region under which the bar of an id that no donor has is listed. The caller reaches it.</summary>
    private string RegionOfBar =>
        staging.Db.Caller.IsScoped ? "coalesce(s.region_id, (SELECT min(id) FROM caller_regions))" : "s.region_id";

    /// <summary>SQL for the last day of a row's bars, where it has the columns of a donor.</summary>
    public static string EndOf(string row) =>
        $"CASE WHEN {row}.opted_out OR {row}.unreachable OR {row}.open_deferral IS NOT NULL THEN 'infinity' "
        + $"ELSE greatest({row}.paused_until, {row}.deferred_until) END";

    /// <summary>SQL that holds where a bar with this last day is not over.</summary>
    public string IsRunning(string end) =>
        string.Create(CultureInfo.InvariantCulture, $"coalesce({end} >= '{staging.Dates.EarliestToday:O}', false)");

    public Task PrepareAsync() =>
        staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE held_bars (
                id text COLLATE "C", {Each(value => $"{value.Name} {value.SqlType}")},
                is_guess boolean, region_id text COLLATE "C") ON COMMIT DROP
            """
        );

    /// <summary>
    /// Holds the bars of the rows <c>s</c> that meet the condition, for the donor that the SQL names.
    /// </summary>
    /// <param name="source">Where the rows are, with any join that the two expressions use.</param>
    public async Task HoldAsync(string condition, string donor = "s.id", string source = "staged s")
    {
        count += await staging.ExecuteAsync(
            $"""
            INSERT INTO held_bars
            SELECT {donor}, {Of("s")}, s.bar_is_guess, {RegionOfBar}
            FROM {source}
            WHERE ({condition}) AND s.id IS NOT NULL AND coalesce({EndOf("s")}, s.last_donated_on) IS NOT NULL
            """
        );
    }

    /// <summary>Holds bars from a file that is no donor list.</summary>
    /// <param name="rows">A query for each <c>id</c>, <c>opted_out</c>, <c>deferred_until</c> and <c>region_id</c>.</param>
    public async Task HoldListedAsync(string rows) =>
        count += await staging.ExecuteAsync(
            $"""
            INSERT INTO held_bars (id, opted_out, deferred_until, is_guess, region_id)
            SELECT id, opted_out, deferred_until, false, {RegionOfBar} FROM ({rows}) AS s
            WHERE {IsRunning("CASE WHEN opted_out THEN 'infinity' ELSE deferred_until END")}
            """
        );

    /// <summary>Gives new ids the bars that wait under another id's hash.</summary>
    /// <param name="pairs">A query for each such <c>id</c> and <c>hash</c>.</param>
    public async Task PassOnAsync(string pairs) =>
        count += await staging.ExecuteAsync(
            $"""
            INSERT INTO held_bars
            SELECT id, {Of("e")}, false, region_id FROM ({pairs}) AS pairs JOIN erased_donors e ON e.id_hash = hash
            """
        );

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

        await staging.Db.LockAsync(AdvisoryLock.HeldBars, staging.Cancellation);
        await staging.ExecuteAsync(
            $"""
            ANALYZE held_bars;
            RESET enable_nestloop;
            UPDATE donors t SET ({Names}) = ({Merged("b")})
            FROM ({Strongest} GROUP BY id) b
            WHERE t.id = b.id AND ({Of("t")}) IS DISTINCT FROM ({Merged("b")})
            """
        );

        // A guess is not kept for someone who was never stored: they cannot be notified, and the mended row will tell.
        await staging.ExecuteAsync(
            $"""
            INSERT INTO erased_donors AS t (id_hash, key_hash, erased_on, {Names}, region_id)
            SELECT erased_hash(erasure_salt, b.id), erased_hash(erasure_salt, donor_id_key(b.id)),
                utc_today(), {Names}, region_id
            FROM installation, ({Strongest} h
                WHERE NOT EXISTS (SELECT FROM donors d WHERE d.id = h.id)
                    AND ((NOT is_guess AND {IsRunning(EndOf("h"))}) OR {IsErased("h")})
                GROUP BY id) b
            ON CONFLICT (id_hash) DO UPDATE
            SET ({Names}) = ({Merged("excluded")})
            """
        );
    }

    /// <summary>SQL that holds where the id of a row is known only by its hash.</summary>
    public static string IsErased(string row) =>
        $"EXISTS (SELECT FROM erased_donors e WHERE e.id_hash = {Hash($"{row}.id")})";

    /// <summary>SQL for the hash of an erased id. The salt is read once, however many rows there are.</summary>
    public static string Hash(string id) => $"erased_hash((SELECT erasure_salt FROM installation), {id})";

    private static string Merged(string row) => Each(value => $"{value.OfTwo}(t.{value.Name}, {row}.{value.Name})");

    private static string Of(string row) => Each(value => $"{row}.{value.Name}");

    private static string Each(Func<BarValue, string> sql) => string.Join(", ", Values.Select(sql));

    /// <param name="OfRows">SQL for the strongest in a group.</param>
    /// <param name="OfTwo">The SQL function that gives the stronger of two.</param>
    private sealed record BarValue(string Name, string SqlType, string OfRows, string OfTwo)
    {
        public static BarValue Flag(string name) => new(name, "boolean", $"bool_or({name} IS TRUE)", "greatest");

        public static BarValue Date(string name) => new(name, "date", $"max({name})", "greatest");
    }
}
