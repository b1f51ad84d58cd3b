using MatchingService.Api.Availability;
using MatchingService.Api.Dashboard;
using MatchingService.Api.Donors;
using MatchingService.Api.Experiments;
using MatchingService.Api.Feedback;
using MatchingService.Api.Frontier;
using MatchingService.Api.Imports;
using MatchingService.Api.Jobs;
using MatchingService.Api.Matching;
using MatchingService.Api.Metrics;
using MatchingService.Api.Models;
using MatchingService.Api.Monitoring;
using MatchingService.Api.Notifications;
using MatchingService.Api.OpenApi;
using MatchingService.Api.Recipients;
using MatchingService.Api.Regions;
using MatchingService.Api.Sandbox;

namespace MatchingService.Api.Hosting;

/// <summary>Wires the features together.</summary>
internal static class ServiceHost
{
    public static WebApplication Build(
        Launch launch,
        IConfiguration configuration,
        MatchingOptions options,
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
            kestrel.Limits.MaxRequestBodySize = options.MaxJsonBytes;
        });

        AddServices(
            builder.Services.AddSingleton(launch).AddSingleton(options),
            builder.Configuration,
            launch,
            options,
            database
        );

        var app = builder.Build();
        app.UseRequestLogs();
        app.UseMiddleware<ErrorResponses>();
        if (launch.Role != ProcessRole.Worker)
        {
            app.UseDashboard();
            app.UseApiDescription();
        }

        app.UseRouting();
        app.UseAuthentication();
        app.UseRateLimiter();
        app.UseAuthorization();
        app.UseMiddleware<UrlGuard>();
        app.MapHealth();
        app.MapMonitoring();
        if (launch.Role != ProcessRole.Worker)
        {
            MapFeatures(app, launch);
        }

        return app;
    }

    private static void AddServices(
        IServiceCollection services,
        IConfiguration configuration,
        Launch launch,
        MatchingOptions options,
        Database database
    )
    {
        services.AddLogs(configuration);
        services.ConfigureHttpJsonOptions(json => Json.Configure(json.SerializerOptions));
        services.Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true);
        services
            .AddSingleton(database.Source)
            .AddDbContext<MatchingDb>(db => MatchingDb.Configure(db, database.Source));
        services.AddScoped<ServiceClock>();
        services.AddAccess(options);
        services.AddJobs(launch, options, database);
        services.AddMatching();
        services.AddModels();
        services.AddMonitoring(configuration);
        services.AddApiDescription();
    }

    private static void MapFeatures(WebApplication app, Launch launch)
    {
        app.MapMatching();
        app.MapNotifications();
        app.MapFeedback();
        app.MapMetrics();
        app.MapRegions();
        app.MapDonors();
        app.MapRecipients();
        app.MapAvailability();
        app.MapImports();
        app.MapFrontier();
        app.MapModels();
        app.MapExperiments();
        app.MapJobDashboard();
        if (launch.Sandbox)
        {
            app.MapSandbox();
        }
    }
}
