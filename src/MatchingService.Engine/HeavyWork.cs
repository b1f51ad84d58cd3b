namespace MatchingService.Engine;

/// <summary>The kinds of work that take much memory, most urgent first.</summary>
internal enum WorkKind
{
    Appeal,
    Run,

    /// <summary>A report, a long page or a large body.</summary>
    Request,
    Import,

    /// <summary>Training a model, or trying one.</summary>
    Model,

    /// <summary>A preview or a frontier study. It stores nothing, so it can be stopped and started again.</summary>
    WhatIf,
}

/// <summary>
/// The one queue of a process's heavy work. Work starts when its <see cref="Footprint"/> fits beside what has started,
/// and must hold no transaction while it waits. A run never waits for work that matters less: what-ifs give way to it,
/// and imports and models leave it half of the room.
/// </summary>
/// <param name="heapBytes">What the runtime may allocate.</param>
internal sealed class HeavyWork(long heapBytes)
{
    // More would only take cores and connections from the runs.
    private const int MostOfAKind = 2;

    // The rest is for the process itself, for small requests, and for what starts although it does not fit.
    private readonly long room = heapBytes / 8 * 5;
    private readonly List<Turn> turns = [];

    public HeavyWork()
        : this(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes) { }

    public long HeapBytes => heapBytes;

    public Task RunAsync(
        WorkKind kind,
        long bytes,
        Func<CancellationToken, Task> work,
        CancellationToken cancellation
    ) =>
        RunAsync(
            kind,
            bytes,
            async stop =>
            {
                await work(stop);
                return true;
            },
            cancellation
        );

    /// <param name="work">Must not ask for another turn. A what-if is called again after it has given way.</param>
    public async Task<T> RunAsync<T>(
        WorkKind kind,
        long bytes,
        Func<CancellationToken, Task<T>> work,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            var turn = new Turn(kind, Math.Min(bytes, room), stop);
            Change(() => turns.Insert(turns.FindLastIndex(other => other.Kind <= kind) + 1, turn));
            try
            {
                await turn.Start.Task.WaitAsync(cancellation);
                var result = await work(stop.Token);

                // A solver that is stopped may give what it has so far, which is no answer.
                (kind == WorkKind.WhatIf ? stop.Token : default).ThrowIfCancellationRequested();
                return result;
            }
            catch (Exception) when (stop.IsCancellationRequested && !cancellation.IsCancellationRequested)
            {
                // It gave way. Solvers and parallel loops report that with exceptions of their own.
            }
            finally
            {
                Change(() => turns.Remove(turn));
            }
        }
    }

    private static bool IsLasting(Turn turn) => turn.Kind is WorkKind.Import or WorkKind.Model;

    private void Change(Action change)
    {
        lock (turns)
        {
            change();
            var started = turns.FindAll(turn => turn.HasStarted);
            var runWaits = false;
            foreach (var turn in turns.Where(turn => !turn.HasStarted))
            {
                if (MayStart(turn, started, runWaits))
                {
                    turn.Start.SetResult();
                    started.Add(turn);
                }
                else if (turn.Kind == WorkKind.Run)
                {
                    runWaits = true;
                    started.FindAll(other => other.Kind == WorkKind.WhatIf).ForEach(other => other.Stop.CancelAsync());
                }
            }
        }
    }

    private bool MayStart(Turn turn, List<Turn> started, bool runWaits)
    {
        var fits = started.Sum(other => other.Bytes) + turn.Bytes <= room;
        var alike = started.Count(other => other.Kind == turn.Kind);
        var lasting = started.Where(IsLasting).Sum(other => other.Bytes);
        return turn.Kind switch
        {
            WorkKind.Appeal or WorkKind.Request => fits || alike == 0,
            WorkKind.Run => fits || (alike == 0 && !started.Exists(other => other.Kind == WorkKind.WhatIf)),
            WorkKind.WhatIf => fits && alike < MostOfAKind && !runWaits,
            _ => fits && alike < MostOfAKind && (lasting == 0 || lasting + turn.Bytes <= room / 2),
        };
    }

    private sealed record Turn(WorkKind Kind, long Bytes, CancellationTokenSource Stop)
    {
        public TaskCompletionSource Start { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool HasStarted => Start.Task.IsCompleted;
    }
}
