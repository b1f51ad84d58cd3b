using MatchingService.Storage;
using Npgsql;

namespace MatchingService.Testing;

/// <summary>Holds runs after they have chosen and before they store anything, until it is disposed.</summary>
internal sealed class CommitGate(TestService service, NpgsqlConnection connection) : IAsyncDisposable
{
    public static async Task<CommitGate> Close(TestService service)
    {
        var connection = new NpgsqlConnection(service.ConnectionString + ";Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(
            $"SELECT pg_advisory_lock({(int)AdvisoryLock.BulkDonorWrites}, {Transactions.LockScope})",
            connection
        );
        await command.ExecuteNonQueryAsync();
        return new CommitGate(service, connection);
    }

    public Task Holds(int runs) =>
        Wait.Until(async () =>
            (
                await service.Query<long>(
                    "SELECT count(*) FROM pg_locks JOIN pg_database d ON d.oid = database WHERE datname = current_database() AND locktype = 'advisory' AND NOT granted"
                )
            )[0] == runs
        );

    public ValueTask DisposeAsync() => connection.DisposeAsync();
}
