using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Reflection;
using Npgsql;

namespace MatchingService.Storage.Connections;

/// <summary>
/// Npgsql has no public way to see that a connection waits, or to end the wait. These are all of its private members
/// that the service uses. If a version renames one, no connection opens, so every test fails.
/// </summary>
internal static class NpgsqlInternals
{
    private const BindingFlags Any =
        BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>Makes an open connection read and write through another stream, for the rest of its life.</summary>
    public static T WrapStream<T>(NpgsqlConnection connection, Func<Stream, Socket, T> wrap)
        where T : Stream
    {
        var connector = Read<object>(connection, "Connector");
        var stream = wrap(Read<Stream>(connector, "_stream"), Read<Socket>(connector, "_socket"));
        foreach (var buffer in new[] { Read<object>(connector, "ReadBuffer"), Read<object>(connector, "WriteBuffer") })
        {
            buffer.GetType().GetProperty("Underlying", Any)!.SetValue(buffer, stream);
        }

        return stream;
    }

    /// <summary>Makes the clones of one source's connections come from another, and not from a global pool.</summary>
    /// <returns>What undoes it.</returns>
    public static Action ServeClones(NpgsqlDataSource original, NpgsqlDataSource clones)
    {
        using var connection = original.CreateConnection();
        using var clone = connection.CloneWith(connection.ConnectionString);
        var key = Read<string>(clone, "_connectionString");
        var manager = typeof(NpgsqlConnection).Assembly.GetType("Npgsql.PoolManager", throwOnError: true)!;
        var pools = (ConcurrentDictionary<string, NpgsqlDataSource>)manager.GetProperty("Pools", Any)!.GetValue(null)!;
        pools[key] = clones;
        return () => pools.TryRemove(KeyValuePair.Create(key, clones));
    }

    private static T Read<T>(object owner, string name) =>
        (T)(
            owner.GetType().GetField(name, Any)?.GetValue(owner)
            ?? owner.GetType().GetProperty(name, Any)?.GetValue(owner)
            ?? throw new MissingMemberException(owner.GetType().Name, name)
        );
}
