namespace MatchingService.Api.Jobs;

/// <summary>The settings of background work. docs/configuration.md describes each.</summary>
internal sealed class JobOptions
{
    /// <summary>Whether days run by themselves. Unset means yes, except in a sandbox.</summary>
    public bool? Scheduler { get; set; }

    public int Workers { get; set; } = 4;

    public string? TrainingSchedule { get; set; }

    /// <summary>A single worker has a second beside it, for daily runs.</summary>
    public int JobsAtOnce() => Math.Max(Workers, 2);
}
