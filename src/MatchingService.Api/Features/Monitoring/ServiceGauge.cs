using MatchingService.Engine.Models;
using MatchingService.Engine.Webhooks;
using MatchingService.Storage.Restores;

namespace MatchingService.Api.Features.Monitoring;

internal sealed record ServiceFigures(LearningFigures Learning, WebhookFigures Webhooks, HoldFigures Hold);

/// <summary>A gauge of the whole service. docs/monitoring.md describes each.</summary>
internal sealed record ServiceGauge(
    string Name,
    string Description,
    Func<ServiceFigures, double> Read,
    string? Unit = null
)
{
    public static IReadOnlyList<(string Name, string Description, Func<HoldFigures, double> Read)> OfHold { get; } =
    [
        ("matching.sending.held", "1 while sending is held after a restore.", hold => hold.IsSendingHeld ? 1 : 0),
        ("matching.keys.suspended", "Keys that await an admin's word after a restore.", hold => hold.SuspendedKeys),
    ];

    public static IReadOnlyList<ServiceGauge> All { get; } =
    [
        .. OfHold.Select(gauge => new ServiceGauge(gauge.Name, gauge.Description, service => gauge.Read(service.Hold))),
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
