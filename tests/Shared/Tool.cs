using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace MatchingService.Testing;

/// <summary>
/// Another program, with its telemetry and update checks off. Every process that a test starts is one. Disposing ends
/// it.
/// </summary>
internal class Tool : IAsyncDisposable
{
    private static readonly Dictionary<string, string> Defaults = new()
    {
        ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1",
        ["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../..")),
        ["DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE"] = "true",
        ["REDOCLY_TELEMETRY"] = "off",
        ["REDOCLY_SUPPRESS_UPDATE_NOTICE"] = "true",
        ["NPM_CONFIG_UPDATE_NOTIFIER"] = "false",
        ["NO_COLOR"] = "1",
        ["ConnectionStrings__Matching"] = null,
    };

    private readonly ConcurrentQueue<string> output = new();
    private readonly ConcurrentQueue<string> log = new();

    /// <param name="environment">A null value unsets the variable.</param>
    public Tool(
        string folder,
        IReadOnlyList<string> command,
        IEnumerable<KeyValuePair<string, string>> environment = null
    )
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Defaults.Concat(environment ?? []))
        {
            start.Environment[name] = value;
        }

        Process = Process.Start(start)!;
        Process.OutputDataReceived += (_, line) => output.Enqueue(line.Data);
        Process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data);
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public double PeakMebibytes
    {
        get
        {
            Process.Refresh();
            return Process.PeakWorkingSet64 / 1048576.0;
        }
    }

    /// <summary>What it has written to stdout.</summary>
    public string Output => string.Join('\n', output);

    /// <summary>What it has written to stderr.</summary>
    public string Log => string.Join('\n', log);

    private string BothStreams => $"{Output}\n{Log}".Trim();

    private string CommandLine => string.Join(' ', [Process.StartInfo.FileName, .. Process.StartInfo.ArgumentList]);

    /// <summary>Runs a command, which must succeed, at the repository's root.</summary>
    /// <returns>Both of its streams.</returns>
    public static Task<string> Run(params string[] command) => new Tool(Repository.Root, command).Succeeds();

    /// <summary>Runs a script in an empty folder. Each of its commands must succeed.</summary>
    /// <returns>Its stdout.</returns>
    public static async Task<string> Bash(string script, params string[] arguments)
    {
        var folder = Directory.CreateTempSubdirectory("matching-script-");
        try
        {
            var bash = new Tool(folder.FullName, ["bash", "-euo", "pipefail", "-c", script, "bash", .. arguments]);
            await bash.Succeeds();
            return bash.Output;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Waits for the program to end well, and disposes of it.</summary>
    /// <returns>Both of its streams.</returns>
    public async Task<string> Succeeds()
    {
        await using (this)
        {
            return await Exit() == 0
                ? BothStreams
                : throw new InvalidOperationException($"{CommandLine} failed:\n{BothStreams}");
        }
    }

    /// <summary>
    /// Waits until the program prints something on either stream, and gives the pattern's first group.
    /// </summary>
    public async Task<string> Prints(string pattern, int limitSeconds = 180)
    {
        await Wait.Until(
            () => Task.FromResult(Process.HasExited || Regex.IsMatch(BothStreams, pattern)),
            limitSeconds,
            $"{CommandLine} prints {pattern}"
        );
        if (Process.HasExited)
        {
            // Its last lines may still be on their way.
            await Exit();
        }

        return Regex.Match(BothStreams, pattern) is { Success: true } printed
            ? printed.Groups[1].Value
            : throw new InvalidOperationException($"{CommandLine} ended:\n{BothStreams}");
    }

    /// <returns>The exit code.</returns>
    public async Task<int> Exit()
    {
        await Process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(10));
        return Process.ExitCode;
    }

    /// <summary>SIGKILL: the process gets no chance to tidy up.</summary>
    public Task Kill()
    {
        Process.Kill();
        return Exit();
    }

    /// <summary>SIGTERM, as a service manager sends it, so that a service stops its private database.</summary>
    public async Task<int> Stop()
    {
        if (!Process.HasExited)
        {
            await Run("sh", "-c", $"kill -TERM {Process.Id} || true");
        }

        return await Exit();
    }

    public virtual async ValueTask DisposeAsync()
    {
        await Stop();
        Process.Dispose();
        GC.SuppressFinalize(this);
    }
}
