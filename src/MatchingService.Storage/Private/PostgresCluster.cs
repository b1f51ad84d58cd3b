using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace MatchingService.Storage.Private;

/// <summary>The files and the server process of a private PostgreSQL.</summary>
internal sealed class PostgresCluster(string dataFolder, PostgresTools tools)
{
    public const string User = "matching";

    private const string Settings = """
        listen_addresses = '127.0.0.1'
        unix_socket_directories = ''
        max_connections = 200
        shared_buffers = 256MB
        work_mem = 32MB
        max_wal_size = 4GB
        # Errors would otherwise copy donors' data into the server's log.
        log_error_verbosity = terse
        log_min_error_statement = panic
        log_checkpoints = off

        """;

    private string Folder => FolderIn(dataFolder);

    private string PidFile => Path.Combine(Folder, "postmaster.pid");

    private string LogFile => Path.Combine(Folder, "server.log");

    public bool Exists => VersionIn(dataFolder) is not null;

    public static int? VersionIn(string dataFolder) =>
        Path.Combine(FolderIn(dataFolder), "PG_VERSION") is var file && File.Exists(file)
            ? int.Parse(File.ReadAllText(file), CultureInfo.InvariantCulture)
            : null;

    /// <summary>
    /// Built under another name and then renamed, so that an interrupted first start leaves nothing half made.
    /// </summary>
    public async Task CreateAsync(string passwordFile)
    {
        var draft = Folder + ".new";
        if (Directory.Exists(draft))
        {
            Directory.Delete(draft, recursive: true);
        }

        Directory.CreateDirectory(draft);
        await PostgresTools.HandOverAsync(dataFolder, draft, passwordFile);
        var (exitCode, output) = await tools.RunAsync(
            "initdb",
            [
                "-D",
                draft,
                "-U",
                User,
                "--pwfile",
                passwordFile,
                "--auth",
                "scram-sha-256",
                "-E",
                "UTF8",
                "--locale",
                "C",
            ]
        );
        if (exitCode != 0)
        {
            throw new InvalidOperationException($"initdb failed: {output}");
        }

        await File.AppendAllTextAsync(Path.Combine(draft, "postgresql.conf"), Settings);
        Directory.Move(draft, Folder);
    }

    /// <summary>The port of the server that runs on these files, or null where none does.</summary>
    public int? RunningPort()
    {
        try
        {
            // The file outlives a killed server, and its process id may since have gone to another program.
            var lines = File.ReadAllLines(PidFile);
            var alive =
                lines.Length > 3
                && (
                    OperatingSystem.IsLinux()
                        ? File.ReadAllText($"/proc/{lines[0]}/cmdline")
                            .Contains("postgres\0-D\0" + lines[1], StringComparison.Ordinal)
                        : System
                            .Diagnostics.Process.GetProcessById(int.Parse(lines[0], CultureInfo.InvariantCulture))
                            .ProcessName == "postgres"
                );
            return alive ? int.Parse(lines[3], CultureInfo.InvariantCulture) : null;
        }
        catch (Exception exception) when (exception is IOException or ArgumentException)
        {
            return null;
        }
    }

    public async Task StartAsync(int? port)
    {
        ForgetDeadServer();
        var (exitCode, output) = await tools.RunAsync(
            "pg_ctl",
            ["start", "-D", Folder, "-l", LogFile, "-w", "-t", "600", "-o", $"-p {port ?? FreePort()}"]
        );
        if (exitCode != 0)
        {
            var log = File.Exists(LogFile) ? string.Join('\n', File.ReadLines(LogFile).TakeLast(5)) : output;
            throw new InvalidOperationException($"PostgreSQL did not start in {Folder}: {log}");
        }
    }

    public Task StopAsync() =>
        RunningPort() is null
            ? Task.CompletedTask
            : tools.RunAsync("pg_ctl", ["stop", "-D", Folder, "-m", "fast", "-w"]);

    private static string FolderIn(string dataFolder) => Path.Combine(dataFolder, "postgres");

    // PostgreSQL takes any live process with the old id for a rival. Only the id is replaced: the rest of the file lets
    // it see whether backends of the dead server still hold its shared memory.
    private void ForgetDeadServer()
    {
        if (File.Exists(PidFile) && RunningPort() is null)
        {
            File.WriteAllLines(
                PidFile,
                [int.MaxValue.ToString(CultureInfo.InvariantCulture), .. File.ReadAllLines(PidFile).Skip(1)]
            );
        }
    }

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}
