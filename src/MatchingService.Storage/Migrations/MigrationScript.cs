namespace MatchingService.Storage.Migrations;

internal static class MigrationScript
{
    /// <summary>The text of a SQL file in this folder.</summary>
    public static string Read(string name)
    {
        using var script = new StreamReader(typeof(MigrationScript).Assembly.GetManifestResourceStream($"{name}.sql")!);
        return script.ReadToEnd();
    }
}
