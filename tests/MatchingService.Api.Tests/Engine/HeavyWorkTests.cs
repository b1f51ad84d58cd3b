using MatchingService.Engine;

namespace MatchingService.Api.Tests.Engine;

public class HeavyWorkTests
{
    // A room of 100.
    private readonly HeavyWork heavy = new(heapBytes: 160);

    [Fact]
    public async Task What_ifs_give_way_to_a_run_and_start_again_after_it()
    {
        var (first, second) = (Ask(WorkKind.WhatIf, 70), Ask(WorkKind.WhatIf, 70));
        Assert.Equal((1, 0), (first.Starts, second.Starts));

        var run = Ask(WorkKind.Run, 70);
        await Wait.Until(() => Task.FromResult(run.Starts == 1));
        Assert.Equal((1, 0), (first.Starts, second.Starts));

        await Task.WhenAll(run.End(), first.End(), second.End());
        Assert.Equal((2, 1), (first.Starts, second.Starts));
    }

    [Fact]
    public async Task A_run_an_appeal_and_a_report_wait_only_for_their_own_kind()
    {
        var import = Ask(WorkKind.Import, 100);
        foreach (var kind in (WorkKind[])[WorkKind.Run, WorkKind.Appeal, WorkKind.Request])
        {
            var (first, second) = (Ask(kind, 10), Ask(kind, 10));
            Assert.Equal((1, 0), (first.Starts, second.Starts));
            await Task.WhenAll(first.End(), second.End());
        }

        await import.End();
    }

    [Fact]
    public async Task Imports_and_models_keep_to_half_of_the_room_and_small_ones_pass_large_ones()
    {
        Piece[] pieces =
        [
            Ask(WorkKind.Model, 30),
            Ask(WorkKind.Import, 30),
            Ask(WorkKind.Import, 5),
            Ask(WorkKind.Import, 5),
            Ask(WorkKind.Import, 5),
            Ask(WorkKind.Model, 1_000),
        ];

        Assert.Equal([1, 0, 1, 1, 0, 0], pieces.Select(piece => piece.Starts));
        await Task.WhenAll(pieces.Select(piece => piece.End()));
    }

    [Fact]
    public async Task Work_that_fails_or_is_called_off_gives_back_its_turn()
    {
        using var caller = new CancellationTokenSource();
        var failing = new TaskCompletionSource();
        var started = heavy.RunAsync(WorkKind.Import, 100, _ => failing.Task, default);
        var waiting = heavy.RunAsync(WorkKind.Import, 100, _ => Task.CompletedTask, caller.Token);

        await caller.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        failing.SetException(new IOException());
        await Assert.ThrowsAsync<IOException>(() => started);

        Assert.Equal(1, Ask(WorkKind.Import, 100).Starts);
    }

    private Piece Ask(WorkKind kind, long bytes) => new(heavy, kind, bytes);

    /// <summary>Work that lasts until it is ended. Like a solver, it returns quietly when it is stopped.</summary>
    private sealed class Piece
    {
        private readonly TaskCompletionSource end = new();
        private readonly Task running;

        public Piece(HeavyWork heavy, WorkKind kind, long bytes) =>
            running = heavy.RunAsync(
                kind,
                bytes,
                async stop =>
                {
                    Starts++;
                    await end.Task.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                },
                default
            );

        public int Starts { get; private set; }

        public Task End()
        {
            end.SetResult();
            return running.WaitAsync(TimeSpan.FromMinutes(1));
        }
    }
}
