using MatchingService.Engine.Models;
using MatchingService.Engine.Webhooks;

namespace MatchingService.Api.Features.Monitoring;

internal sealed record ServiceFigures(LearningFigures Learning, WebhookFigures Webhooks);

/// <summary>A gauge of the whole service. docs/monitoring.md describes each.</summary>
internal sealed record ServiceGauge(
    string Name,
    string Description,
    Func<ServiceFigures, double> Read,
    string? Unit = null
)
{
    public static IReadOnlyList<ServiceGauge> All { get; } =
    [
        new("matching.learning.enabled", "1 while the service learns on its own.", service =>
            service.Learning.State.Enabled ? 1 : 0
        ),
        new("matching.learning.failed", "1 if learning is on and its latest training failed.", service =>
            service.Learning.TrainingFailed ? 1 : 0
        ),
        new(
            "matching.learning.rolled.back",
            "1 for a week after the service has rolled a model back by itself.",
            service => service.Learning.RolledBack ? 1 : 0
        ),
        new("matching.webhooks.off", "Webhooks that the service has turned off.", service =>
            service.Webhooks.TurnedOff
        ),
        new(
            "matching.webhooks.wait",
            "How long the oldest undelivered event has waited.",
            service => service.Webhooks.WaitSeconds,
            Unit: "s"
        ),
    ];
}
