using System.Text.RegularExpressions;
using MatchingService.Core.Graphs;

namespace MatchingService.Tables.Values;

/// <summary>
/// A list of places in one cell: "18.52,73.86; 18.6,73.7", the same with decimal commas, or JSON that names the
/// coordinates. Where they are not named, each latitude comes first.
/// </summary>
internal static partial class PlacesText
{
    /// <returns>Null where the text is no such list.</returns>
    public static GeoPoint[]? Parse(ReadOnlySpan<char> cell)
    {
        var text = cell.ToString().Replace('\u2212', '-');
        var parts = Named().IsMatch(text) ? NamedParts(text) : PlainParts(text);
        var numbers = parts.ConvertAll(part => NumberText.Parse(part.Replace(',', '.'), DecimalMark.Point));
        if (numbers.Count % 2 != 0 || numbers.Contains(null))
        {
            return null;
        }

        GeoPoint[] places = [.. numbers.Chunk(2).Select(pair => new GeoPoint(pair[0]!.Value, pair[1]!.Value))];
        return places.All(place => Math.Abs(place.Latitude) <= 90 && Math.Abs(place.Longitude) <= 180) ? places : null;
    }

    private static List<string> NamedParts(string text)
    {
        var values = Named()
            .Matches(text)
            .ToLookup(match => match.Groups["latitude"].Success, match => match.Groups["value"].Value);
        return values[true].Count() == values[false].Count()
            ?
            [
                .. values[true]
                    .Zip(values[false], (latitude, longitude) => new[] { latitude, longitude })
                    .SelectMany(pair => pair),
            ]
            : [text];
    }

    // A comma is a decimal mark only where no point is, and something else parts the numbers.
    private static List<string> PlainParts(string text)
    {
        List<string> parts = [.. Separator().Split(text).Where(part => part.Length > 0)];
        var hasDecimalCommas = !text.Contains('.') && parts.Count % 2 == 0;
        return hasDecimalCommas
            ? parts
            : [.. parts.SelectMany(part => part.Split(',', StringSplitOptions.RemoveEmptyEntries))];
    }

    [GeneratedRegex(@"[;|/\s\[\]()]+|,(?![-0-9])")]
    private static partial Regex Separator();

    [GeneratedRegex(
        @"\b((?<latitude>lat(itude)?)|lon(g|gitude)?|lng)[""']?\s*[:=]\s*[""']?(?<value>[-+0-9.e]+)",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Named();
}
