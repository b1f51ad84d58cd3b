using MatchingService.Core.Planning.Problem;

namespace MatchingService.Engine;

/// <summary>The settings of planning, learning and retention. docs/configuration.md describes each.</summary>
internal sealed class EngineOptions
{
    public long Seed { get; set; } = 1;

    public double PlanSeconds { get; set; } = 60;

    public int MaxPlanEdgeDays { get; set; } = 300_000;

    public int PlanSampleDonors { get; set; } = 20_000;

    public int AttributionDays { get; set; } = 7;

    public int? RetentionDays { get; set; }

    public long MaxUnpackedXlsxBytes { get; set; } = 1L << 30;

    public PlanOptions PlanLimits(CancellationToken cancellation) =>
        new()
        {
            TimeLimit = TimeSpan.FromSeconds(PlanSeconds),
            MaxEdgeDays = MaxPlanEdgeDays,
            Cancellation = cancellation,
        };

    /// <summary>
    /// Runs whose day had ended by the instant returned are past the attribution window, even if sent in its last
    /// minute.
    /// </summary>
    public DateTimeOffset MatureBy(DateTimeOffset now) => now.AddDays(-AttributionDays);
}
