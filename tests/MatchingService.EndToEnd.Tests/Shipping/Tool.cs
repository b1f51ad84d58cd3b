using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace MatchingService.EndToEnd.Tests.Shipping;

/// <summary>Another program, with its telemetry and update checks off. Disposing ends it.</summary>
internal sealed class Tool : IAsyncDisposable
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

    private readonly ConcurrentQueue<string> lines = new();
    private readonly Process process;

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

        process = new Process { StartInfo = start };
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data);
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data);
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    /// <summary>Both streams together.</summary>
    public string Output => string.Join('\n', lines).Trim();

    /// <summary>Runs a command, which must succeed, at the repository's root.</summary>
    public static Task<string> Run(params string[] command) => new Tool(Repository.Root, command).Succeeds();

    public async Task<string> Succeeds()
    {
        await using (this)
        {
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(10));
            Assert.True(
                process.ExitCode == 0,
                $"{process.StartInfo.FileName} {string.Join(' ', process.StartInfo.ArgumentList)} failed:\n{Output}"
            );
            return Output;
        }
    }

    /// <summary>Waits until the program prints something, and gives the pattern's first group.</summary>
    public async Task<string> Prints(string pattern)
    {
        await Wait.Until(() => Task.FromResult(process.HasExited || Regex.IsMatch(Output, pattern)));
        Assert.True(Regex.IsMatch(Output, pattern), $"{process.StartInfo.FileName} ended:\n{Output}");
        return Regex.Match(Output, pattern).Groups[1].Value;
    }

    public async ValueTask DisposeAsync()
    {
        if (!process.HasExited)
        {
            // SIGTERM, so that a service stops its private database.
            await Run("sh", "-c", $"kill -TERM {process.Id} || true");
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
        }

        process.Dispose();
    }
}
