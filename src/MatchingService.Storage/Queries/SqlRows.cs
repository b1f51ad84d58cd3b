using Npgsql;

namespace MatchingService.Storage.Queries;

/// <summary>
/// A query for rows to be stored, so that one set-based writer serves both a request's few and an import's millions.
/// The SQL is the code's own: users' values travel as its <c>@name</c> parameters, or lie in a staging table.
/// </summary>
internal sealed record SqlRows(string Sql, params (string Name, object? Value)[] Values)
{
    public CancellationToken Cancellation { get; init; }

    /// <summary>Other rows, from a query that holds this one.</summary>
    public SqlRows Into(string sql, params (string Name, object? Value)[] more) =>
        this with
        {
            Sql = sql,
            Values = [.. Values, .. more],
        };

    /// <summary>Runs statements that hold this query, in the context's transaction.</summary>
    /// <returns>The first value that any of them gives.</returns>
    public async Task<object?> RunAsync(MatchingDb db, string statements)
    {
        await using var command = new NpgsqlCommand(statements, db.Connection());
        foreach (var (name, value) in Values)
        {
            command.Parameters.AddWithValue(name, value ?? DBNull.Value);
        }

        return await command.ExecuteScalarAsync(Cancellation);
    }

    public override string ToString() => $"({Sql})";
}
