using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Country;

/// <summary>
/// What a user would write instead of a run: one statement that marks the due donors, and stores each one's nearest
/// site from a GiST index. It scores nothing, keeps no figures, and measures distance on a flat map, which is fastest.
/// </summary>
/// <param name="schema">Holds its own narrow copy of the service's donors and sites.</param>
internal sealed class SqlJob(string database, string schema, string layout)
{
    /// <summary>A degree of longitude over one of latitude, in the middle of India.</summary>
    private const string Narrowing = "0.92";

    private readonly List<Cost> costs = [];
    private long stored;

    public string Layout => layout;

    public Cost Mean => Cost.Mean(costs);

    public long RowsEachDay => stored / costs.Count;

    /// <summary>
    /// Two tables of donors, each with room for updates that touch no index. One is in the list's order. The other is
    /// clustered by turn, as the service's own is, so that a day reads and writes one page in K.
    /// </summary>
    public static async Task<SqlJob[]> Create(string database) =>
        [
            await Create(database, "listed", "in the list's order", order: "id", fillFactor: 85),
            await Create(database, "clustered", "clustered by turn", order: "turn, id", fillFactor: 45),
        ];

    public async Task Play(CpuClock clock, DateOnly date)
    {
        await TestPostgres.Query<object>(database, "CHECKPOINT");
        var sql = $"""
            SET jit = off;
            WITH due AS (
                UPDATE {schema}.donors SET last_notified_on = '{date:O}'
                WHERE turn = {date.DayNumber % 14} AND NOT opted_out
                    AND (last_notified_on IS NULL OR last_notified_on <= '{date.AddDays(-14):O}')
                RETURNING id, place)
            INSERT INTO {schema}.notifications (date, donor_id, site_id, distance_km)
            SELECT '{date:O}', due.id, site.id, 111.2 * degrees FROM due, LATERAL (
                SELECT id, place <-> due.place AS degrees FROM {schema}.sites ORDER BY 2 LIMIT 1) AS site
            WHERE 111.2 * degrees <= 15
            """;
        costs.Add(await clock.Time(() => TestPostgres.Query<object>(database, sql)) with { Service = 0 });
        stored = (await TestPostgres.Query<long>(database, $"SELECT count(*) FROM {schema}.notifications"))[0];
    }

    private static async Task<SqlJob> Create(
        string database,
        string schema,
        string layout,
        string order,
        int fillFactor
    )
    {
        await TestPostgres.Query<object>(
            database,
            $"""
            CREATE SCHEMA {schema};
            SET search_path = {schema};
            CREATE TABLE sites AS SELECT id, point(longitude * {Narrowing}, latitude) AS place FROM public.recipients;
            CREATE INDEX ON sites USING gist (place) INCLUDE (id);
            CREATE TABLE donors WITH (fillfactor = {fillFactor}) AS
            SELECT id, point(longitude * {Narrowing}, latitude) AS place, blood_type, opted_out, age, city, friend_count,
                hub_views30d, active_days30d, joined_on, (cycle_start - date '0001-01-01') % 14 AS turn,
                date '2000-01-01' AS last_notified_on
            FROM public.donors ORDER BY {order};
            ALTER TABLE donors ADD PRIMARY KEY (id);
            CREATE INDEX ON donors (turn);
            CREATE TABLE notifications (
                id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, date date, donor_id text COLLATE "C", site_id text,
                distance_km float8, UNIQUE (donor_id, date))
            """
        );
        await TestPostgres.Query<object>(database, $"VACUUM ANALYZE {schema}.sites, {schema}.donors");
        return new SqlJob(database, schema, layout);
    }
}
