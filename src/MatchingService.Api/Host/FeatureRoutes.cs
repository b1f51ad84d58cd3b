using MatchingService.Api.Features.Appeals;
using MatchingService.Api.Features.Audit;
using MatchingService.Api.Features.Availability;
using MatchingService.Api.Features.Bookings;
using MatchingService.Api.Features.Donors;
using MatchingService.Api.Features.Experiments;
using MatchingService.Api.Features.Feedback;
using MatchingService.Api.Features.FollowUps;
using MatchingService.Api.Features.Frontier;
using MatchingService.Api.Features.Impact;
using MatchingService.Api.Features.Imports;
using MatchingService.Api.Features.Keys;
using MatchingService.Api.Features.Matching;
using MatchingService.Api.Features.Metrics;
using MatchingService.Api.Features.Models;
using MatchingService.Api.Features.Notifications;
using MatchingService.Api.Features.Recipients;
using MatchingService.Api.Features.Regions;
using MatchingService.Api.Features.Sandbox;
using MatchingService.Api.Features.Stock;
using MatchingService.Api.Features.Supply;
using MatchingService.Api.Features.Webhooks;
using MatchingService.Api.Jobs;

namespace MatchingService.Api.Host;

/// <summary>The routes that a process serves unless it is only a worker.</summary>
internal static class FeatureRoutes
{
    public static void MapFeatures(this WebApplication app, Launch launch)
    {
        app.MapMatching();
        app.MapAppeals();
        app.MapNotifications();
        app.MapFollowUps();
        app.MapFeedback();
        app.MapBookings();
        app.MapMetrics();
        app.MapImpact();
        app.MapRegions();
        app.MapStock();
        app.MapSupply();
        app.MapDonors();
        app.MapRecipients();
        app.MapAvailability();
        app.MapImports();
        app.MapFrontier();
        app.MapModels();
        app.MapExperiments();
        app.MapWebhooks();
        app.MapKeys();
        app.MapAudit();
        app.MapJobDashboard();
        if (launch.Sandbox)
        {
            app.MapSandbox();
        }

        BuildOnce(app);
    }

    // Routing and authorization each read the routes, and a plain source builds every one anew for each reader.
    private static void BuildOnce(IEndpointRouteBuilder routes)
    {
        var remembered = new CompositeEndpointDataSource([.. routes.DataSources]);
        routes.DataSources.Clear();
        routes.DataSources.Add(remembered);
    }
}
