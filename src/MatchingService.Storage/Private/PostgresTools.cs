using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Storage.Connections;

namespace MatchingService.Storage.Private;

/// <summary>
/// One installed version of PostgreSQL's server programs. They refuse to run as root, so root runs them as another
/// account.
/// </summary>
internal sealed partial class PostgresTools(string folder)
{
    private const int OldestVersion = ServerRequirements.OldestVersion;

    private static readonly string? Account =
        !Environment.IsPrivilegedProcess || OperatingSystem.IsWindows() ? null
        : File.ReadLines("/etc/passwd").Any(line => line.StartsWith("postgres:", StringComparison.Ordinal)) ? "postgres"
        : "nobody";

    /// <param name="dataVersion">The major version that made the data; null for any.</param>
    public static async Task<PostgresTools> FindAsync(string? configured, int? dataVersion)
    {
        foreach (var candidate in configured is null ? UsualFolders() : [configured])
        {
            if (File.Exists(Path.Combine(candidate, "initdb")) && File.Exists(Path.Combine(candidate, "pg_ctl")))
            {
                var (_, text) = await RunAsync(Path.Combine(candidate, "pg_ctl"), null, "--version");
                if (
                    VersionIn(text) is var version
                    && (version == dataVersion || (dataVersion is null && version >= OldestVersion))
                )
                {
                    return new PostgresTools(candidate);
                }
            }
        }

        var wanted = dataVersion is null ? $"{OldestVersion} or later" : $"{dataVersion}, which made this data folder,";
        throw new InvalidOperationException(
            $"PostgreSQL {wanted} was not found. Install it, name its bin folder in Matching__PostgresBin, "
                + "or set ConnectionStrings__Matching."
        );
    }

    /// <summary>Hands files in <paramref name="dataFolder"/> to the account that runs the server.</summary>
    public static async Task HandOverAsync(string dataFolder, params string[] paths)
    {
        if (Account is null || OperatingSystem.IsWindows())
        {
            return;
        }

        File.SetUnixFileMode(dataFolder, File.GetUnixFileMode(dataFolder) | UnixFileMode.OtherExecute);
        if ((await RunAsync("/bin/sh", Account, "-c", "test -x \"$0\"", dataFolder)).ExitCode != 0)
        {
            throw new BadInputException(
                $"PostgreSQL will not run as root, and the account '{Account}' cannot enter {dataFolder}. "
                    + "Choose a --data-dir that it can, such as one under /var/lib."
            );
        }

        // Through the shell, since .NET would look for a bare name in the current folder first.
        await RunAsync("/bin/sh", null, ["-c", "chown \"$0\" \"$@\"", Account, .. paths]);
    }

    public Task<(int ExitCode, string Output)> RunAsync(string tool, string[] arguments) =>
        RunAsync(Path.Combine(folder, tool), Account, arguments);

    private static async Task<(int ExitCode, string Output)> RunAsync(
        string program,
        string? account,
        params string[] arguments
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            UserName = account,
            WorkingDirectory = "/",
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "C" },
        };
        using var process = Process.Start(start)!;
        var output = await Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync()
        );
        await process.WaitForExitAsync();
        return (process.ExitCode, string.Concat(output));
    }

    private static IEnumerable<string> UsualFolders()
    {
        (string Parent, string Pattern)[] versioned =
        [
            ("/usr/lib/postgresql", "*"),
            ("/usr", "pgsql-*"),
            ("/opt/homebrew/opt", "postgresql*"),
            ("/usr/local/opt", "postgresql*"),
        ];
        return (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Concat(
                versioned
                    .Where(place => Directory.Exists(place.Parent))
                    .SelectMany(place => Directory.GetDirectories(place.Parent, place.Pattern))
                    .OrderByDescending(VersionIn)
                    .Select(installed => Path.Combine(installed, "bin"))
            );
    }

    private static int VersionIn(string text) =>
        FirstNumber().Match(text) is { Success: true } match ? int.Parse(match.Value, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex("[0-9]{1,4}")]
    private static partial Regex FirstNumber();
}
