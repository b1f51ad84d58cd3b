using MatchingService.Storage;

namespace MatchingService.Engine.Reporting.Impact;

/// <summary>
/// Spares a large region a count for each request. Its last count answers, and an old one is replaced in the background.
/// Counts take turns, so they hold one connection between them.
/// </summary>
internal sealed class RecentCounts(Database database) : IDisposable
{
    public const int MostDonorsCountedAfresh = 100_000;

    private const int MostTrials = 128;
    private static readonly TimeSpan RenewedAfter = TimeSpan.FromHours(1);
    private static readonly TimeSpan UsedFor = TimeSpan.FromHours(20);

    private readonly Dictionary<Trial, Entry> entries = [];
    private readonly SemaphoreSlim turn = new(1);
    private readonly CancellationTokenSource stopping = new();

    public async Task<TrialCounts> ReadAsync(
        MatchingDb db,
        Trial trial,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var cells = db.DonorCells.Where(cell => cell.RegionId == trial.RegionId);
        return await cells.SumAsync(cell => cell.Donors, cancellation) <= MostDonorsCountedAfresh
            ? await TrialCounts.ReadAsync(db, trial, now, cancellation)
            : await Latest(trial, now).WaitAsync(cancellation);
    }

    public void Dispose() => stopping.Cancel();

    private Task<TrialCounts> Latest(Trial trial, DateTimeOffset now)
    {
        lock (entries)
        {
            var entry = entries.GetValueOrDefault(trial);
            if (entry is null || entry.Count.IsFaulted || (now - entry.StartedAt).Duration() > RenewedAfter)
            {
                entries[trial] = entry = new(now, Task.Run(() => CountAsync(trial, now)), entry?.Finished);
            }

            if (entries.Count > MostTrials)
            {
                entries.Remove(entries.MinBy(one => one.Value.StartedAt).Key);
            }

            return entry.Finished is { } known && (now - known.CountedAt).Duration() <= UsedFor
                ? Task.FromResult(known)
                : entry.Count;
        }
    }

    private async Task<TrialCounts> CountAsync(Trial trial, DateTimeOffset now)
    {
        await turn.WaitAsync(stopping.Token);
        try
        {
            await using var db = database.NewContext();
            return await TrialCounts.ReadAsync(db, trial, now, stopping.Token);
        }
        finally
        {
            turn.Release();
        }
    }

    private sealed record Entry(DateTimeOffset StartedAt, Task<TrialCounts> Count, TrialCounts? Previous)
    {
        public TrialCounts? Finished => Count.IsCompletedSuccessfully ? Count.Result : Previous;
    }
}
