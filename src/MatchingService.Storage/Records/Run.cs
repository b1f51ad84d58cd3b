namespace MatchingService.Storage.Records;

/// <summary>
/// One region's match for one local date. It completes together with its notifications and ledger rows, or not at all.
/// </summary>
internal sealed class Run
{
    /// <summary>See <see cref="RunIds"/>.</summary>
    public Guid Id { get; init; }

    public required string RegionId { get; init; }

    public DateOnly Date { get; init; }

    public JobStatus Status { get; set; }

    /// <summary>
    /// Completed runs are numbered in the order in which they became visible, which is the order of every list of
    /// notifications.
    /// </summary>
    public long? Sequence { get; set; }

    /// <summary>The end of the local day. Its notifications are neither offered nor cancelled after that.</summary>
    public DateTimeOffset ExpiresAt { get; set; }

    /// <summary>The end of the last date that it invited to. The attribution window of its notifications starts then.</summary>
    public DateTimeOffset VisitsEndAt { get; set; }

    public required PolicyChoice Policy { get; set; }

    public int K { get; set; }

    /// <summary>The region's share that day.</summary>
    public double HoldoutShare { get; set; }

    public string? ExperimentId { get; set; }

    /// <summary>Null until it completes, and where its arms had different models.</summary>
    public string? ModelId { get; set; }

    public int Notified { get; set; }

    public SkipCounts Skipped { get; set; } = new();

    /// <summary>One for each arm of the experiment; with no experiment, one with an empty name.</summary>
    public IReadOnlyList<RunArm> Arms { get; set; } = [];

    /// <summary>Null where all who were due took part.</summary>
    public RunNeed? Need { get; set; }

    public string[] Warnings { get; set; } = [];

    public string? Error { get; set; }

    public RunStage Stage { get; set; }

    public double Progress { get; set; }

    public IReadOnlyDictionary<string, double> StageSeconds { get; set; } = new Dictionary<string, double>();

    public int Attempts { get; set; }

    public DateTimeOffset StartedAt { get; init; }

    public DateTimeOffset? FinishedAt { get; set; }

    /// <summary>The database's real time at the last sign of life.</summary>
    public DateTimeOffset HeartbeatAt { get; set; }
}

/// <summary>What a run is doing.</summary>
internal enum RunStage
{
    Queued,
    Load,
    Plan,
    Match,
    Commit,
    Done,
}

/// <summary>One experiment arm's part of a run.</summary>
/// <param name="Due">The arm's donors whom <c>rand</c> would have notified.</param>
/// <param name="ModelId">The model that scored them.</param>
internal sealed record RunArm(
    string Name,
    PolicyChoice Policy,
    int Due,
    int Notified,
    PlanSummary? Plan,
    string? ModelId = null
);
