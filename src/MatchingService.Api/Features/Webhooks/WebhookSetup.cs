namespace MatchingService.Api.Features.Webhooks;

internal static class WebhookSetup
{
    public static void AddWebhooks(this IServiceCollection services, WebhookOptions options, bool delivers)
    {
        services.AddSingleton(options);
        if (delivers)
        {
            services.AddSingleton(_ => new WebhookSender(GuardedConnector.OverSockets(options.Webhooks.AllowPrivate)));
            services.AddHostedService<WebhookDispatcher>();
        }
    }
}
