using System.Text.RegularExpressions;

namespace MatchingService.Api.Tests.Releases;

/// <summary>
/// The answers of a release that today's program may give differently, each with its reason. Correcting a wrong result
/// breaks no promise. Everything that is not listed here must stay as it was.
/// </summary>
internal static class Corrections
{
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
    ];

    /// <param name="path">The place of a value in the route's answer, such as <c>$.items[].id</c>.</param>
    public static bool Cover(string route, string path) => Corrected.Any(answer => answer.IsMatch($"{route} {path}"));
}
