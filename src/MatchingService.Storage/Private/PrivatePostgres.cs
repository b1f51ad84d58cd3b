using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Npgsql;

namespace MatchingService.Storage.Private;

/// <summary>
/// A real PostgreSQL in a data folder. The process that holds the folder's lock starts it, restarts it if it dies and
/// stops it on exit; any other process only connects. A server left by a killed owner is taken over.
/// </summary>
internal sealed class PrivatePostgres : IAsyncDisposable
{
    private static readonly TimeSpan StartLimit = TimeSpan.FromMinutes(2);

    private readonly CancellationTokenSource stopping = new();
    private readonly SemaphoreSlim startingOrStopping = new(1);
    private readonly PosixSignalRegistration[] signals;
    private readonly string folder;
    private readonly PostgresCluster cluster;
    private readonly TextWriter progress;
    private FileStream? ownership;
    private Task watching = Task.CompletedTask;

    private PrivatePostgres(string folder, PostgresCluster cluster, TextWriter progress)
    {
        (this.folder, this.cluster, this.progress) = (folder, cluster, progress);
        PosixSignal[] ends = [PosixSignal.SIGTERM, PosixSignal.SIGINT, PosixSignal.SIGQUIT];
        signals = Array.ConvertAll(ends, signal => PosixSignalRegistration.Create(signal, StopBeforeExit));
    }

    public string ConnectionString { get; private set; } = "";

    private string PasswordFile => Path.Combine(folder, "password");

    public static async Task<PrivatePostgres> StartAsync(string folder, string? binaries, TextWriter progress)
    {
        folder = Directory.CreateDirectory(folder).FullName;
        var tools = await PostgresTools.FindAsync(binaries, PostgresCluster.VersionIn(folder));
        var server = new PrivatePostgres(folder, new PostgresCluster(folder, tools), progress);
        try
        {
            var port = await server.WaitUntilUpAsync();
            server.watching = server.WatchAsync(port);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        await watching;
        Array.ForEach(signals, signal => signal.Dispose());
        await (ownership?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    // A listening service registers later, so it is asked first. It cancels the signal, and disposes of this object once
    // its work has ended. At any other time the process ends when this returns.
    private void StopBeforeExit(PosixSignalContext signal)
    {
        if (!signal.Cancel)
        {
            StopAsync().GetAwaiter().GetResult();
        }
    }

    private async Task StopAsync()
    {
        await stopping.CancelAsync();
        await InTurnAsync(() => ownership is null ? Task.CompletedTask : cluster.StopAsync());
    }

    private async Task InTurnAsync(Func<Task> change)
    {
        await startingOrStopping.WaitAsync();
        try
        {
            await change();
        }
        finally
        {
            startingOrStopping.Release();
        }
    }

    private async Task<int> WaitUntilUpAsync()
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(200))
        {
            try
            {
                await InTurnAsync(() => StartIfOursAsync(port: null));
                if (stopping.IsCancellationRequested)
                {
                    throw new OperationCanceledException("Stopped before the database was ready.");
                }

                if (cluster.RunningPort() is { } port)
                {
                    ConnectionString =
                        $"Host=127.0.0.1;Port={port};Database=postgres;Username={PostgresCluster.User};"
                        + $"Password={(await File.ReadAllTextAsync(PasswordFile)).Trim()};GSS Encryption Mode=Disable";
                    await using var connection = new NpgsqlConnection(ConnectionString + ";Pooling=false");
                    await connection.OpenAsync();
                    return port;
                }
            }
            catch (NpgsqlException exception) when (exception.IsTransient && waited.Elapsed < StartLimit)
            {
                // Still recovering or shutting down.
            }
            catch (InvalidOperationException) when (cluster.Exists && waited.Elapsed.TotalSeconds < 5)
            {
                // The backends of a killed server take a moment to leave.
            }

            if (waited.Elapsed > StartLimit)
            {
                throw new TimeoutException($"Another process holds {folder}, and its PostgreSQL does not answer.");
            }
        }
    }

    private async Task StartIfOursAsync(int? port)
    {
        if (stopping.IsCancellationRequested)
        {
            return;
        }

        ownership ??= TryLock();
        if (ownership is null || cluster.RunningPort() is not null)
        {
            return;
        }

        if (!cluster.Exists)
        {
            await progress.WriteLineAsync($"Creating a private PostgreSQL in {folder}");
            DataFolder.Secret(PasswordFile, () => RandomNumberGenerator.GetHexString(48));
            await cluster.CreateAsync(PasswordFile);
        }

        await cluster.StartAsync(port);
    }

    private FileStream? TryLock()
    {
        try
        {
            return new FileStream(
                Path.Combine(folder, "owner.lock"),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None
            );
        }
        catch (IOException) when (File.Exists(Path.Combine(folder, "owner.lock")))
        {
            return null;
        }
    }

    private async Task WatchAsync(int port)
    {
        while (true)
        {
            await Task.Delay(TimeSpan.FromSeconds(2), stopping.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stopping.IsCancellationRequested)
            {
                return;
            }

            try
            {
                await InTurnAsync(() => StartIfOursAsync(port));
            }
            catch (Exception exception) when (exception is InvalidOperationException or IOException)
            {
                await progress.WriteLineAsync(exception.Message);
            }
        }
    }
}
