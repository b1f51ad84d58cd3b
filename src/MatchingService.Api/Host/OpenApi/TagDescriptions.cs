using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace MatchingService.Api.Host.OpenApi;

/// <summary>Describes the groups of routes, in the order of a day's work.</summary>
internal sealed class TagDescriptions : IDocumentFilter
{
    private static readonly (string Name, string Description)[] Tags =
    [
        ("Matching", "Run the day, and see how each run went."),
        ("Appeals", "Ask for donors at once, between two runs."),
        ("Notifications", "Read the day's notifications, or share them among senders with leases."),
        ("Follow-ups", "Tell donors of cancellations and moves, remind them, and follow up missed visits."),
        ("Feedback", "Report what donors did."),
        ("Bookings", "Say who is booked where, from any channel, and what came of it."),
        ("Metrics", "Fairness, action rates and calibration."),
        ("Donors", "The people who have opted in."),
        ("Recipients", "The places to give, and when they are open."),
        ("Imports", "Load files as they were saved: CSV, Excel, JSON and more."),
        ("Regions", "Time zone, K, radius and policy, and what another policy would give."),
        ("Models", "Train, upload and activate the model that predicts action."),
        ("Experiments", "Compare policies in an A/B test."),
        ("Access", "Keys, their regions, and the audit trail."),
        ("Webhooks", "Hear at once of runs, appeals, cancellations and new models."),
        ("Sandbox", "Play through weeks on a clock that you set."),
        ("Health", "Probes."),
    ];

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        var used = swaggerDoc.Tags?.Select(tag => tag.Name).ToHashSet() ?? [];
        swaggerDoc.Tags = Tags.Where(tag => used.Contains(tag.Name))
            .Select(tag => new OpenApiTag { Name = tag.Name, Description = tag.Description })
            .ToHashSet();
    }
}
