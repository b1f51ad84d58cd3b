using System.Text.RegularExpressions;

namespace MatchingService.Api.Tests.Releases.Interface;

/// <summary>
/// Reads our own metrics from a scrape. Their labels are part of their type, since queries join on them.
/// </summary>
internal static partial class MetricParts
{
    public static IEnumerable<InterfacePart> Of(string scrape) =>
        Metric()
            .Matches(scrape)
            .Select(metric => new InterfacePart(metric.Groups["name"].Value, null, Direction.Output)
            {
                Type = TypeOf(metric),
            });

    private static string TypeOf(Match metric)
    {
        var labels = metric.Groups["label"].Captures.Select(label => label.Value).Order(StringComparer.Ordinal);
        return string.Join(' ', [metric.Groups["kind"].Value, .. labels]);
    }

    [GeneratedRegex(
        """^# TYPE (?<name>matching_\w+) (?<kind>\w+)\n(?:#.*\n)*\k<name>\w*(?:[{,](?<label>\w+)="[^"]*")*""",
        RegexOptions.Multiline
    )]
    private static partial Regex Metric();
}
