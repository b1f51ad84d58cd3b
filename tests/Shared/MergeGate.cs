using Npgsql;

namespace MatchingService.Testing;

/// <summary>Holds imports once they have written every row, and so have every lock, until it is disposed.</summary>
internal sealed class MergeGate(NpgsqlConnection connection, string database) : IAsyncDisposable
{
    private string reached = "";

    public static async Task<MergeGate> Close(string database)
    {
        var connection = new NpgsqlConnection(database + ";Pooling=false");
        await TestPostgres.Query<object>(
            connection,
            """
            CREATE OR REPLACE FUNCTION pass_gate() RETURNS trigger LANGUAGE plpgsql AS
                'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN NEW; END';
            CREATE OR REPLACE TRIGGER gate BEFORE INSERT ON audit FOR EACH ROW WHEN (NEW.action = 'import')
            EXECUTE FUNCTION pass_gate();
            SELECT pg_advisory_lock(1)
            """
        );
        return new(connection, database);
    }

    /// <summary>Waits for a transaction that has not been here before.</summary>
    public Task Reached() =>
        Wait.Until(async () =>
        {
            var waiting = await TestPostgres.Query<string>(
                database,
                $"""
                SELECT virtualtransaction FROM pg_locks
                WHERE NOT granted AND {connection.ProcessID} = ANY(pg_blocking_pids(pid)) AND virtualtransaction <> '{reached}'
                """
            );
            reached = waiting.FirstOrDefault(reached);
            return waiting.Count > 0;
        });

    public ValueTask DisposeAsync() => connection.DisposeAsync();
}
