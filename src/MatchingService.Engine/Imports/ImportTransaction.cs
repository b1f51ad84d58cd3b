using MatchingService.Engine.Register;
using MatchingService.Storage;
using Npgsql;

namespace MatchingService.Engine.Imports;

/// <summary>
/// An import's one transaction, which gives way to urgent work. Its locks last until it ends, and commits in parts would
/// let a crash keep half a file. So when an appeal waits for it, it rolls back and starts again.
/// </summary>
internal sealed class ImportTransaction(MatchingDb db, Database database) : IDisposable
{
    /// <summary>After so many, appeals wait. A file may hold bars, so it too must be stored in the end.</summary>
    public const int MostRestarts = 10;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(25);

    private int restarts;
    private CancellationTokenSource? stop;
    private Task watching = Task.CompletedTask;
    private bool gaveWay;

    /// <param name="work">It may be run several times. It calls <see cref="BeginMergeAsync"/> before it stores anything.</param>
    public async Task<T> RunAsync<T>(Func<Task<T>> work)
    {
        for (; ; restarts++)
        {
            try
            {
                var result = await db.InTransactionAsync(() => WatchedAsync(work));
                await OptOuts.ApplyPendingAsync(db);
                return result;
            }
            catch (Exception exception) when (gaveWay && DatabaseFaults.IsCancelled(exception))
            {
                gaveWay = false;
                db.ChangeTracker.Clear();
            }
        }
    }

    public async Task BeginMergeAsync(bool writesDonors, CancellationToken cancellation)
    {
        await db.LockSharedAsync(AdvisoryLock.Merges, cancellation);
        if (restarts >= MostRestarts)
        {
            await db.LockAsync(AdvisoryLock.Urgent, cancellation);
        }

        if (writesDonors)
        {
            await db.LockAsync(AdvisoryLock.BulkDonorWrites, cancellation);
        }

        if (restarts < MostRestarts)
        {
            var session = await db
                .Database.SqlQuery<int>($"SELECT pg_backend_pid() AS \"Value\"")
                .SingleAsync(cancellation);
            stop = new();
            watching = WatchAsync(session, stop.Token);
        }
    }

    public void Dispose() => stop?.Dispose();

    private async Task<T> WatchedAsync<T>(Func<Task<T>> work)
    {
        try
        {
            var result = await work();

            // Follow-ups would be made by the commit, which can no longer give way.
            await db.SaveChangesAsync();
            await db.Database.ExecuteSqlRawAsync("SET CONSTRAINTS ALL IMMEDIATE");
            return result;
        }
        finally
        {
            // No cancellation may reach the commit, or the connection's next user.
            using var watch = stop;
            stop = null;
            if (watch is not null)
            {
                await watch.CancelAsync();
                await watching;
            }
        }
    }

    // The server drops a cancellation that comes between two statements, so it goes on looking.
    private async Task WatchAsync(int session, CancellationToken ended)
    {
        while (!ended.IsCancellationRequested)
        {
            try
            {
                await Task.Delay(BetweenLooks, ended);
                await using var connection = await database.Source.OpenConnectionAsync(ended);
                await using var look = new NpgsqlCommand(
                    "SELECT pg_cancel_backend($1) WHERE holds_up_urgent_work($1)",
                    connection
                );
                look.Parameters.AddWithValue(session);
                gaveWay |= await look.ExecuteScalarAsync(CancellationToken.None) is true;
            }
            catch (Exception exception) when (exception is NpgsqlException or OperationCanceledException)
            {
                // A look that fails only keeps an appeal waiting until the next one.
            }
        }
    }
}
