using System.Net;
using MatchingService.Api.Http;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Webhooks;

/// <summary>Where to send which events. A new webhook needs both.</summary>
/// <example>{"url": "https://pipeline.example/matching", "events": ["run.completed", "appeal.matched"]}</example>
[ReadBackAs(typeof(WebhookView))]
[KeepsWhatIsLeftOut]
internal record WebhookBody
{
    /// <summary>An http or https address.</summary>
    public required string Url { get; init; }

    /// <summary>
    /// Any of <c>run.completed</c>, <c>run.failed</c>, <c>appeal.matched</c>, <c>notifications.cancelled</c>,
    /// <c>follow-ups.ready</c>, <c>sending.opened</c> and <c>model.activated</c>.
    /// </summary>
    public required IReadOnlyList<string> Events { get; init; }

    /// <summary>
    /// <c>whsec_</c> and then 24 to 64 bytes in base64. If it is left out or null, a stored one is kept and a new webhook gets a
    /// random one. An answer has it only then, and only that once.
    /// </summary>
    public string? Secret { get; init; }

    /// <summary>True at first. Turning a webhook on again sends the events that were waiting.</summary>
    public bool Enabled { get; init; } = true;

    public FieldErrors Validate(bool allowPrivate)
    {
        var errors = new FieldErrors()
            .Text("url", Url, Webhook.MaxUrlLength)
            .Require(
                Events.Count > 0 && Events.All(Webhook.EventTypes.Contains),
                "events",
                $"must be one or more of {string.Join(", ", Webhook.EventTypes)}"
            )
            .Require(
                Secret is null || WebhookSecret.Parse(Secret) is not null,
                "secret",
                $"must be {WebhookSecret.Form}"
            );
        if (
            !Uri.TryCreate(Url, UriKind.Absolute, out var address)
            || address.Scheme is not ("http" or "https")
            || Url.Any(char.IsControl)
        )
        {
            return errors.Add("url", "must be an http or https address");
        }

        // This only gives an early answer. Names are checked each time that they are connected to.
        var isPrivate =
            address.IsLoopback || (IPAddress.TryParse(address.DnsSafeHost, out var literal) && !literal.IsPublic());
        return errors
            .Require(
                address.UserInfo.Length == 0,
                "url",
                "must not hold a user name or password, since the signature shows who sent it"
            )
            .Require(allowPrivate || !isPrivate, "url", $"must not be {GuardedConnector.Refusal}");
    }
}

/// <summary>A webhook, and how it stands.</summary>
internal sealed record WebhookView : WebhookBody
{
    public required string Id { get; init; }

    /// <summary>Why the service turned it off; null where it did not.</summary>
    public string? DisabledReason { get; init; }

    /// <summary>The events that are not yet delivered.</summary>
    public int Pending { get; init; }

    public DateTimeOffset CreatedAt { get; init; }
}

/// <summary>One attempt to deliver an event.</summary>
/// <param name="EventId">Its <c>webhook-id</c> header.</param>
/// <param name="Attempt">From 1.</param>
/// <param name="StatusCode">Null where no answer came.</param>
internal sealed record WebhookDelivery(
    long Id,
    Guid EventId,
    string Type,
    int Attempt,
    DateTimeOffset At,
    DeliveryOutcome Outcome,
    int? StatusCode,
    string? Error,
    double Seconds
)
{
    public static WebhookDelivery Of(WebhookAttempt one) =>
        new(
            one.Id,
            one.EventId,
            one.Type,
            one.Number,
            one.At,
            one.Error is null ? DeliveryOutcome.Delivered : DeliveryOutcome.Failed,
            one.StatusCode,
            one.Error,
            one.Seconds
        );
}

/// <summary>Whether the receiver took the event.</summary>
internal enum DeliveryOutcome
{
    Delivered,
    Failed,
}
