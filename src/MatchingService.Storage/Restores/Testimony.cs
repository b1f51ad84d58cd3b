using System.Text.Json;

namespace MatchingService.Storage.Restores;

/// <summary>
/// A heartbeat that is known to have been committed. It is kept outside the database, since one that has gone back in
/// time holds no trace of what it lost. There is a file for each lineage, so a copy never disturbs its original.
/// </summary>
internal sealed record Testimony(DateTime Lineage, Guid Id, long Beats)
{
    /// <returns>Null where this machine has none that can be read.</returns>
    public static Testimony? Read(string folder, DateTime lineage)
    {
        try
        {
            return JsonSerializer.Deserialize<Testimony>(File.ReadAllText(PathIn(folder, lineage)));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }

    /// <summary>Processes may share the file, since any one's testimony is true.</summary>
    /// <returns>Why it could not be written; null if it was.</returns>
    public string? Write(string folder)
    {
        try
        {
            var draft = Path.Combine(Directory.CreateDirectory(folder).FullName, $"{Id:N}.new");
            File.WriteAllText(draft, JsonSerializer.Serialize(this));
            File.Move(draft, PathIn(folder, Lineage), overwrite: true);
            return null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return exception.Message;
        }
    }

    private static string PathIn(string folder, DateTime lineage) => Path.Combine(folder, $"{lineage.Ticks}.json");
}
