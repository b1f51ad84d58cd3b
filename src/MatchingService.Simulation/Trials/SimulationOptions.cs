namespace MatchingService.Simulation.Trials;

/// <summary>How to play a scenario. The figures depend on the seed, and never on the number of threads.</summary>
internal sealed record SimulationOptions
{
    public int Trials { get; init; } = 50;

    public ulong Seed { get; init; } = 1;

    public Replan Replan { get; init; }

    public Realization Realization { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// The limit on each plan. Null gives 10 minutes, or 10 seconds to <c>opt</c>, which plans for every trial.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    public int MaxEdgeDays { get; init; } = 5_000_000;

    /// <summary>Told the share of the work that is done, from 0 to 1, by one thread at a time.</summary>
    public Action<double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }
}

/// <summary>When plans are made.</summary>
internal enum Replan
{
    /// <summary>Once, before the first day.</summary>
    Never,

    /// <summary>
    /// As in the service: <c>priced</c> plans again each day from the ledger, and the paper's policies keep their plan.
    /// </summary>
    Daily,
}

/// <summary>How often recipients' availability is drawn.</summary>
internal enum Realization
{
    /// <summary>Anew for each trial.</summary>
    Each,

    /// <summary>
    /// Once for all trials, as in the paper. m_v is then what <c>rand</c> expects under that one draw.
    /// </summary>
    Fixed,
}
