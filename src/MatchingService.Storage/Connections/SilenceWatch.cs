using System.Collections.Concurrent;
using System.Diagnostics;
using Npgsql;

namespace MatchingService.Storage.Connections;

/// <summary>
/// Ends connections that have gone silent, as a failover leaves them. No time limit can tell those from a long
/// statement, and a proxy answers TCP's keepalives. So the server is asked, on another connection: one is silent if we
/// wait for its session while that session is gone, or waits for us. A session that works, or waits for a lock, is left.
/// </summary>
/// <param name="isBehindPooler">A pooler gives a closed connection's session to another client, so it is not ours to end.</param>
internal sealed class SilenceWatch(bool isBehindPooler)
{
    /// <summary>How long a connection waits before the server is asked about it.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    private const int AnswerSeconds = 3;

    // A process id may since have gone to another session, on this server or on the one that took its place.
    private const string Sessions = """
        FROM unnest($1, $2) AS ours (pid, started) JOIN pg_stat_activity session ON session.pid = ours.pid
            AND coalesce(extract(epoch FROM backend_start), 0) = started
        """;

    private readonly ConcurrentDictionary<WatchedStream, Backend> connections = [];
    private Dictionary<WatchedStream, long> suspects = [];

    public void Add(NpgsqlConnection connection, Backend backend, bool listens) =>
        connections[
            NpgsqlInternals.WrapStream(connection, (inner, socket) => new WatchedStream(inner, socket, listens))
        ] = backend;

    /// <summary>
    /// Cuts each connection that both this check and the one before it find silent in the same wait. One check alone
    /// could fall between an answer's sending and its arrival. It asks nothing while no connection has waited long.
    /// </summary>
    /// <param name="beforeCutting">Closes the idle connections, which have most likely gone silent too.</param>
    public async Task CheckAsync(NpgsqlDataSource source, TimeSpan patience, Action beforeCutting)
    {
        await ForgetClosedAsync(source);
        var waiting = connections
            .Keys.Select(stream => (Stream: stream, Since: stream.WaitingSince))
            .Where(wait => wait.Since != 0 && Stopwatch.GetElapsedTime(wait.Since) >= patience)
            .ToDictionary();
        var working = await AskAsync(
            source,
            $"SELECT ours.pid {Sessions} WHERE coalesce(wait_event, '') NOT IN ('ClientRead', 'ClientWrite')",
            waiting.Keys
        );
        var earlier = suspects;
        suspects = waiting
            .Where(wait => !working.Contains(connections[wait.Key].Pid) && wait.Key.WaitingSince == wait.Value)
            .ToDictionary();
        if (suspects.Intersect(earlier).Select(wait => wait.Key).ToList() is [_, ..] silent)
        {
            await EndSessionsAsync(source, silent);
            beforeCutting();
            silent.ForEach(stream => stream.Cut());
        }
    }

    private async Task ForgetClosedAsync(NpgsqlDataSource source)
    {
        var closed = connections.Keys.Where(stream => stream.IsClosed).ToList();
        await EndSessionsAsync(source, closed.FindAll(stream => stream.HasFailed && !isBehindPooler));
        closed.ForEach(stream => connections.TryRemove(stream, out _));
    }

    // A session that never hears of the close would keep its locks, and a run's lock would keep every worker out.
    private Task<List<int>> EndSessionsAsync(NpgsqlDataSource source, List<WatchedStream> streams) =>
        AskAsync(
            source,
            $"SELECT CASE WHEN pg_terminate_backend(ours.pid) THEN ours.pid ELSE 0 END {Sessions} WHERE started > 0",
            streams
        );

    private async Task<List<int>> AskAsync(
        NpgsqlDataSource source,
        string sql,
        IReadOnlyCollection<WatchedStream> streams
    )
    {
        if (streams.Count == 0)
        {
            return [];
        }

        await using var command = source.CreateCommand($"SELECT ARRAY({sql})");
        command.CommandTimeout = AnswerSeconds;
        command.Parameters.AddWithValue(streams.Select(stream => connections[stream].Pid).ToArray());
        command.Parameters.AddWithValue(streams.Select(stream => connections[stream].Started).ToArray());
        return [.. (int[])(await command.ExecuteScalarAsync())!];
    }
}

/// <summary>A connection's session on the server.</summary>
/// <param name="Started">In seconds since 1970; 0 where the role may not see it.</param>
internal sealed record Backend(int Pid, decimal Started);
