using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MatchingService.Api.Tests.Releases;

/// <summary>
/// The answers of a release that today's program may give differently, each with its reason. Correcting a wrong result
/// breaks no promise. Everything that is not listed here must stay as it was.
/// </summary>
internal static class Corrections
{
    /// <summary>Its stored appointments now bar their donors and take slots, so its later days ask other donors.</summary>
    public const string RegionWithAppointments = "need";

    /// <summary>Changes to the interface that CHANGELOG.md gives a step for.</summary>
    private static readonly Regex[] Announced =
    [
        // Only stock that is given in units alone can lack its days, and no release took that.
        new(
            @"^(GET|PUT) /regions/\{id\}/stock 200 \S+ \$\.items\[\]\.days (may now be null|is no longer always present)$"
        ),
    ];

    /// <summary>That release's stored models read <c>recipientLift</c>, whose fit now allows for loyalty and distance's prior.</summary>
    private static readonly Regex OfLift = new(@"^/donors/[^/]+/candidates \$\.items\[\]\.(weight|score)$");

    private static readonly Regex[] Corrected =
    [
        // The region "need" gives notice, so its last days are pending until their visit dates and the window are over.
        new(@"^/metrics/calibration\?region=need \$\.(?!region$)"),
        // Sentences are for people, and may be reworded.
        new(@"\.(summary|verdict|description)$"),
        // Verdicts come from mature notifications only. Every notification of the experiment "finished" is mature.
        new(@"^/experiments/(?!finished/)[^/]+/report \$\.comparisons\[\]\.(?!arm$)"),
        // The catalogue grows at its end, and the release's features keep their places.
        new(@"^/models/features\S* \$\.items$"),
        // A region that had no least age now has 18.
        new(@"^/regions\?\S* \$\.items\[\]\.minAge$"),
        // Appointments fill slots and bar donors. Unsent invitations to the dates that they fill leave the figures.
        new(@"^/metrics/need\?region=need \$\.(items|groups)\[\]\.(expected|projected|outlook|notifications|price)$"),
        new(@"^/metrics/(actions|fairness)\?region=need \$\.(?!region$)"),
        new(
            @"^/donors/need-\d+/candidates \$\.(reason|nextDueOn|items\[\]\.(available|full|visitDate|slotPrice|score))$"
        ),
    ];

    public static bool IsAnnounced(string change) => Announced.Any(announced => announced.IsMatch(change));

    /// <summary>A release's list of notifications, without the unsent ones that its appointments have since cancelled.</summary>
    public static JsonNode WithoutBookedOut(string route, JsonNode answer, List<JsonNode> cancelled)
    {
        if (route.StartsWith("/notifications?", StringComparison.Ordinal))
        {
            var ids = cancelled
                .Where(one => one.Text("region") == RegionWithAppointments)
                .Select(one => one.Text("id"))
                .ToHashSet();
            answer["items"].AsArray().RemoveAll(one => one.Text("status") == "chosen" && ids.Contains(one.Text("id")));
        }

        return answer;
    }

    /// <param name="path">The place of a value in the route's answer, such as <c>$.items[].id</c>.</param>
    public static bool Cover(string release, string route, string path) =>
        Corrected.Concat(release == "6a080cb" ? [OfLift] : []).Any(answer => answer.IsMatch($"{route} {path}"));
}
