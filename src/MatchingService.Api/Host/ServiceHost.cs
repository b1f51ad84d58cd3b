using MatchingService.Api.Access;
using MatchingService.Api.Features.Dashboard;
using MatchingService.Api.Features.Health;
using MatchingService.Api.Features.Monitoring;
using MatchingService.Api.Features.Webhooks;
using MatchingService.Api.Host.OpenApi;
using MatchingService.Api.Http;
using MatchingService.Api.Jobs;
using MatchingService.Storage;

namespace MatchingService.Api.Host;

/// <summary>Wires the features together.</summary>
internal static class ServiceHost
{
    public static WebApplication Build(
        Launch launch,
        IConfiguration configuration,
        Settings settings,
        Database database
    )
    {
        var builder = WebApplication.CreateBuilder(
            new WebApplicationOptions
            {
                ApplicationName = typeof(ServiceHost).Assembly.GetName().Name,
                ContentRootPath = AppContext.BaseDirectory,
                Args = ["--hostBuilder:reloadConfigOnChange=false"],
            }
        );
        builder.Configuration.AddConfiguration(configuration);
        builder.WebHost.UseUrls(
            launch.Urls ?? builder.Configuration[WebHostDefaults.ServerUrlsKey] ?? Launch.DefaultUrls
        );
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.ConfigureEndpointDefaults(listener => listener.AllowBodilessRequests());
            kestrel.Limits.MaxRequestBodySize = settings.Requests.MaxJsonBytes;
        });

        AddServices(builder.Services, builder.Configuration, launch, settings, database);

        var app = builder.Build();
        app.UsePathPrefix(settings.Proxy.Prefix());
        app.UseRequestLogs();
        app.UseMiddleware<ErrorResponses>();
        if (launch.Role != ProcessRole.Worker)
        {
            launch.Demo?.UseIn(app);
            app.UseDashboard(launch.Sandbox, launch.Demo, settings.Map);
            app.UseApiDescription();
        }

        launch.Middleware?.Invoke(app);
        app.UseRouting();
        app.UseMiddleware<RestoreWatch>();
        app.UseAuthentication();
        app.UseRateLimiter();
        app.UseMiddleware<SuspendedScrape>();
        app.UseAuthorization();
        app.UseMiddleware<CallerScope>();
        app.UseMiddleware<UrlGuard>();
        app.UseMiddleware<WritePools>();
        app.UseMiddleware<HeavyRequests>();
        app.MapHealth();
        app.MapMonitoring();
        if (launch.Role != ProcessRole.Worker)
        {
            app.MapFeatures(launch);
        }

        PathPrefix.RequireUnused(app, settings.Proxy.Prefix());
        return app;
    }

    private static void AddServices(
        IServiceCollection services,
        IConfiguration configuration,
        Launch launch,
        Settings settings,
        Database database
    )
    {
        services.AddLogs(configuration);
        services.ConfigureHttpJsonOptions(json => Json.Configure(json.SerializerOptions));
        services.Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true);
        services.AddSingleton(settings.Engine).AddSingleton(settings.Requests).AddSingleton(settings.Jobs);
        services.AddSingleton(settings.Proxy);
        services.AddStorage(database, launch.Sandbox);
        services.AddSingleton(settings).AddSingleton<RestoreWatch>();
        services.AddHostedService(provider => provider.GetRequiredService<RestoreWatch>());
        services.AddEngine();
        services.AddAccess(settings.Access);
        services.AddJobs(database, runsJobs: launch.Role != ProcessRole.Api);
        services.AddHostedService<TrainingSchedule>();
        services.AddMonitoring(configuration);
        services.AddWebhooks(settings.Webhooks, delivers: launch.Role != ProcessRole.Api);
        services.AddApiDescription();
    }
}
