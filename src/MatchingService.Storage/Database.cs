using System.Diagnostics;
using MatchingService.Core;
using MatchingService.Storage.Private;
using Npgsql;

namespace MatchingService.Storage;

/// <summary>The PostgreSQL that the settings name, or else a private one that lives as long as this object.</summary>
internal sealed class Database : IAsyncDisposable
{
    private static readonly TimeSpan StartLimit = TimeSpan.FromSeconds(30);

    private readonly PrivatePostgres? server;

    private Database(string connectionString, int workers, PrivatePostgres? server)
    {
        this.server = server;
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        var given = settings.Keys.ToHashSet();
        settings.ApplicationName ??= "matching";
        settings.Timeout = given.Contains("Timeout") ? settings.Timeout : 5;
        // A write may have to wait for a large import or run to commit.
        settings.CommandTimeout = given.Contains("Command Timeout") ? settings.CommandTimeout : 600;
        // Each worker listens for jobs on one connection, works on a second and reports progress on a third.
        settings.MaxPoolSize = given.Contains("Maximum Pool Size") ? settings.MaxPoolSize : 18 + (3 * workers);
        settings.GssEncryptionMode = given.Contains("GSS Encryption Mode")
            ? settings.GssEncryptionMode
            : GssEncryptionMode.Disable;
        // Compiling a query costs more than any of ours gains from it.
        settings.Options = $"-c jit=off {settings.Options}".Trim();
        ConnectionString = settings.ConnectionString;
        Source = NpgsqlDataSource.Create(ConnectionString);
    }

    public string ConnectionString { get; }

    public NpgsqlDataSource Source { get; }

    /// <summary>Connects to the operator's own server, and waits a little for one that is still starting.</summary>
    /// <param name="workers">How many jobs may run at once, which sizes the pool.</param>
    public static async Task<Database> ConnectAsync(string connectionString, int workers, TextWriter progress)
    {
        var database = Named(connectionString, workers);
        await database.WaitForServerAsync(progress);
        return database;
    }

    public static async Task<Database> StartPrivateAsync(
        string folder,
        StorageOptions options,
        int workers,
        TextWriter progress
    )
    {
        var server = await PrivatePostgres.StartAsync(folder, options.PostgresBin, progress);
        return new Database(server.ConnectionString, workers, server);
    }

    public MatchingDb NewContext()
    {
        var options = new DbContextOptionsBuilder<MatchingDb>();
        MatchingDb.Configure(options, Source);
        return new MatchingDb(options.Options);
    }

    public async ValueTask DisposeAsync()
    {
        await Source.DisposeAsync();
        await (server?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    private static Database Named(string connectionString, int workers)
    {
        try
        {
            return new Database(connectionString, workers, null);
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The parser's own message may quote the password.
            throw new BadInputException(
                "ConnectionStrings__Matching must look like Host=HOST;Database=NAME;Username=USER;Password=PASSWORD."
            );
        }
    }

    // After a reboot or under Compose, the service often starts before its database does.
    private async Task WaitForServerAsync(TextWriter progress)
    {
        var waited = Stopwatch.StartNew();
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await using var connection = await Source.OpenConnectionAsync();
                return;
            }
            catch (NpgsqlException exception) when (DatabaseFaults.IsOutage(exception) && waited.Elapsed < StartLimit)
            {
                if (attempt == 1)
                {
                    await progress.WriteLineAsync(
                        $"Waiting up to {StartLimit.TotalSeconds} s for the database: {exception.Message}"
                    );
                }

                await Task.Delay(500);
            }
        }
    }
}
