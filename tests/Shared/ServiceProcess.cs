using System.Collections.Concurrent;
using System.Diagnostics;

namespace MatchingService.Testing;

/// <summary>The built <c>matching</c> program, as a real process on a free loopback port.</summary>
internal sealed class ServiceProcess : IAsyncDisposable
{
    public const string AdminKey = "admin-key-of-a-test-process";

    private readonly TaskCompletionSource<string> listening = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentQueue<string> output = new(),
        log = new();

    /// <param name="environment">A null value unsets the variable.</param>
    public ServiceProcess(IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "matching.dll"), .. arguments]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["Matching__AdminKey"] = AdminKey, ["ConnectionStrings__Matching"] = null },
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        Process = Process.Start(start)!;
        Process.OutputDataReceived += (_, line) => Read(line.Data);
        Process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data);
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public string Url { get; private set; }

    /// <summary>A client with the admin key.</summary>
    public ApiClient Api { get; private set; }

    public string Output => string.Join('\n', output);

    public string Log => string.Join('\n', log);

    /// <summary>Starts <c>matching serve</c> and waits until it listens.</summary>
    public static Task<ServiceProcess> Serve(string[] arguments, params (string Name, string Value)[] environment) =>
        new ServiceProcess(["serve", "--urls", "http://127.0.0.1:0", .. arguments], environment).Listening();

    public async Task<ServiceProcess> Listening()
    {
        if (
            await Task.WhenAny(listening.Task, Process.WaitForExitAsync(), Task.Delay(TimeSpan.FromMinutes(3)))
            != listening.Task
        )
        {
            await Kill();
            throw new InvalidOperationException($"The service did not start: {Log}");
        }

        Url = await listening.Task;
        Api = new ApiClient(Url, AdminKey);
        return this;
    }

    public async Task<int> Exit()
    {
        await Process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
        return Process.ExitCode;
    }

    /// <summary>SIGKILL: the process gets no chance to tidy up.</summary>
    public Task Kill()
    {
        Process.Kill();
        return Exit();
    }

    /// <summary>SIGTERM, as a service manager sends it.</summary>
    public async Task<int> Stop()
    {
        if (!Process.HasExited)
        {
            using var signal = Process.Start("sh", ["-c", $"kill -TERM {Process.Id}"]);
            await signal.WaitForExitAsync();
        }

        return await Exit();
    }

    public async ValueTask DisposeAsync()
    {
        Api?.Dispose();
        await Stop();
        Process.Dispose();
    }

    private void Read(string line)
    {
        output.Enqueue(line);
        if (line?.StartsWith("Listening on ", StringComparison.Ordinal) == true)
        {
            listening.TrySetResult(line["Listening on ".Length..]);
        }
    }
}
