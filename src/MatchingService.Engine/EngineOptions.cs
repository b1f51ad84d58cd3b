using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Scoring.Learning;

namespace MatchingService.Engine;

/// <summary>The settings of planning, learning and retention. docs/configuration.md describes each.</summary>
internal sealed class EngineOptions
{
    public long Seed { get; set; } = 1;

    public double PlanSeconds { get; set; } = 60;

    public int MaxPlanEdgeDays { get; set; } = 300_000;

    public int PlanSampleDonors { get; set; } = PlanSample.UsualSize;

    public int AttributionDays { get; set; } = LearningRules.UsualAttributionDays;

    public int? RetentionDays { get; set; }

    public long MaxUnpackedXlsxBytes { get; set; } = 1L << 30;

    public PlanOptions PlanLimits(CancellationToken cancellation) =>
        new()
        {
            TimeLimit = TimeSpan.FromSeconds(PlanSeconds),
            MaxEdgeDays = MaxPlanEdgeDays,
            Cancellation = cancellation,
        };

    /// <summary>See <see cref="LearningRules.MatureBy"/>.</summary>
    public DateTimeOffset MatureBy(DateTimeOffset now) => LearningRules.MatureBy(now, AttributionDays);
}
