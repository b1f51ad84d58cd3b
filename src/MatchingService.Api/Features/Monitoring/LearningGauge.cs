using MatchingService.Engine.Models;

namespace MatchingService.Api.Features.Monitoring;

/// <summary>A gauge of the whole service, which is 1 or 0. docs/monitoring.md describes each.</summary>
internal sealed record LearningGauge(string Name, string Description, Func<LearningFigures, bool> Holds)
{
    public static IReadOnlyList<LearningGauge> All { get; } =
    [
        new("matching.learning.enabled", "1 while the service learns on its own.", learning => learning.State.Enabled),
        new("matching.learning.failed", "1 if learning is on and its latest training failed.", learning =>
            learning.TrainingFailed
        ),
        new(
            "matching.learning.rolled.back",
            "1 for a week after the service has rolled a model back by itself.",
            learning => learning.RolledBack
        ),
    ];
}
