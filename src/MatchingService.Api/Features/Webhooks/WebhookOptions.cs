namespace MatchingService.Api.Features.Webhooks;

/// <summary>The settings under <c>Matching__Webhooks</c>. docs/configuration.md describes each.</summary>
internal sealed class WebhookOptions
{
    public Addresses Webhooks { get; set; } = new();

    internal sealed class Addresses
    {
        public bool AllowPrivate { get; set; }
    }
}
