using MatchingService.Storage.Connections;
using Npgsql;

namespace MatchingService.Storage.Restores;

/// <summary>What one look at the database shows. Every request takes one, so it is a single short statement.</summary>
/// <param name="Lineage">Null until a service has started on it.</param>
/// <param name="Cause">Why it must have gone back in time, where nobody has noticed that yet.</param>
/// <param name="HasMoved">Whether the lineage's record of the timeline or the folder is out of date.</param>
/// <param name="HeldFor">Why sending is held; null while it is not.</param>
internal sealed record Sighting(DateTime? Lineage, string? Cause, bool HasMoved, string? HeldFor)
{
    private const string Sql = $"""
        SELECT began_at, restore_cause($1::timestamptz, $2::uuid, $3::bigint, $4::text),
            timeline IS DISTINCT FROM current_timeline() OR (folder_birth IS NULL AND $4 IS NOT NULL),
            (SELECT coalesce(cause, 'An operator held it.') FROM installation WHERE sending_held_at IS NOT NULL),
            {GuardsOffException.Condition}
        FROM (SELECT) AS always LEFT JOIN lineage ON true
        """;

    /// <exception cref="GuardsOffException">The server's setting has changed since the connection opened.</exception>
    public static async Task<Sighting> TakeAsync(
        NpgsqlConnection connection,
        Testimony? known,
        string? folderBirth,
        CancellationToken cancellation
    )
    {
        await using var command = new NpgsqlCommand(Sql, connection);
        foreach (var value in new object?[] { known?.Lineage, known?.Id, known?.Beats, folderBirth })
        {
            command.Parameters.AddWithValue(value ?? DBNull.Value);
        }

        await using var row = await command.ExecuteReaderAsync(cancellation);
        await row.ReadAsync(cancellation);
        return row.GetBoolean(4)
            ? throw new GuardsOffException()
            : new(row[0] as DateTime?, row[1] as string, row.GetBoolean(2), row[3] as string);
    }

    /// <summary>Whether the database is as the witness last left it.</summary>
    public bool AgreesWith(Testimony? known) =>
        Cause is null && !HasMoved && known is not null && Lineage == known.Lineage;
}
