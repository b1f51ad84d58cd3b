using MatchingService.Storage.Records;
using Npgsql;

namespace MatchingService.Storage.Queries;

internal static class SentMarks
{
    /// <summary>Reading a range beats looking ids up, unless it holds over this many rows for each id.</summary>
    private const int MostRowsForEachId = 4;

    /// <summary>Marks the unsent ones among some issued notifications as sent, in the caller's transaction.</summary>
    /// <returns>The ids that it changed.</returns>
    public static async Task<HashSet<Guid>> MarkAsync(MatchingDb db, IEnumerable<Guid> ids)
    {
        var marked = new HashSet<Guid>();

        // In order of id, so that two acks cannot deadlock.
        foreach (var batch in ids.Order().GroupBy(RunIds.RunOf))
        {
            Guid[] some = [.. batch];
            var isDense = RunIds.NumberOf(some[^1]) - RunIds.NumberOf(some[0]) < MostRowsForEachId * some.Length;
            await using var command = new NpgsqlCommand("SELECT mark_sent($1, $2, $3)", db.Connection());
            command.Parameters.AddWithValue(RunIds.DateOf(batch.Key));
            command.Parameters.AddWithValue(some);
            command.Parameters.AddWithValue(isDense);
            marked.UnionWith(await command.ExecuteScalarAsync() as Guid[] ?? []);
        }

        return marked;
    }
}
