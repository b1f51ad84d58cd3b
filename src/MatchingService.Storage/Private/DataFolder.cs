namespace MatchingService.Storage.Private;

internal static class DataFolder
{
    /// <summary>
    /// Root gets the system's state folder, since the account that runs PostgreSQL cannot enter root's home.
    /// </summary>
    public static string Default(string name)
    {
        var state =
            Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? "/var/lib"
            : Environment.GetEnvironmentVariable("XDG_STATE_HOME") is { Length: > 0 } configured ? configured
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".local", "state");
        return Path.Combine(state, "matching-service", name);
    }

    /// <summary>The secret kept in a file that only its owner can read. The first call makes it.</summary>
    public static string Secret(string path, Func<string> create)
    {
        if (!File.Exists(path))
        {
            var options = new FileStreamOptions
            {
                Mode = FileMode.Create,
                Access = FileAccess.Write,
                Options = FileOptions.WriteThrough,
            };
            if (!OperatingSystem.IsWindows())
            {
                options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            }

            using (var writer = new StreamWriter(path + ".new", options))
            {
                writer.Write(create());
            }

            File.Move(path + ".new", path);
        }

        return File.ReadAllText(path).Trim();
    }
}
