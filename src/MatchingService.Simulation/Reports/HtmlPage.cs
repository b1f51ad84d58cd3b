using System.Net;

namespace MatchingService.Simulation.Reports;

/// <summary>
/// What the reports' pages share. A page has no script and fetches nothing, so it can be mailed as it is.
/// </summary>
internal static class HtmlPage
{
    private const string Style = """
        body { margin: 0 auto; padding: 24px 16px 48px; max-width: 1040px; font: 15px/1.5 system-ui, sans-serif; color:
          #1f2933; background: #fff }
        @media (min-width: 1700px) { body:has(section + section) { max-width: 1840px } }
        h1 { margin: 0; font-size: 26px }
        h2 { margin: 0; font-size: 19px; overflow-wrap: anywhere }
        p { margin: 4px 0; color: #52606d }
        .legend { position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: 4px 22px; margin: 8px 0; padding: 8px
          0; background: #fff; list-style: none }
        .legend svg { width: 18px; height: 18px; margin-right: 5px; vertical-align: -4px }
        .cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 800px), 1fr)); gap: 16px;
          margin-bottom: 16px }
        section { min-width: 0; padding: 14px 18px; border: 1px solid #d9e0e7; border-radius: 8px; break-inside: avoid }
        .plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 320px), 1fr)); gap: 8px 20px }
        figure { margin: 10px 0 0 }
        figcaption { font-weight: 600; text-align: center }
        figure svg { display: block; width: 100% }
        .grid { stroke: #e4e9ee }
        .curve { fill: none; stroke-width: 1.3; opacity: .7 }
        .dashed { stroke-dasharray: 4 3 }
        .range { fill: none; stroke-width: 1.1; opacity: .6 }
        .marker { fill: none; stroke-width: 1.8; pointer-events: all }
        .marker:hover { stroke-width: 3.5 }
        text { font-size: 11px; text-anchor: middle }
        .tick { fill: #52606d }
        .end { text-anchor: end }
        .title { font-size: 12px; fill: #1f2933 }
        .note { paint-order: stroke; stroke: #fff; stroke-width: 3 }
        .scroll { overflow-x: auto }
        table { width: 100%; margin-top: 8px; border-collapse: collapse; font-variant-numeric: tabular-nums }
        th, td { padding: 3px 10px; border-bottom: 1px solid #e4e9ee; text-align: right; white-space: nowrap }
        tr > :first-child, tr > :last-child { text-align: left }
        .weeks th { white-space: normal; vertical-align: bottom }
        .weeks tr > :last-child { text-align: right }
        tbody tr:hover { background: #f5f7fa }
        .warning { margin-top: 8px; padding: 6px 10px; border-left: 3px solid #e08600; background: #fff7e8; color:
          #1f2933 }
        """;

    public static string Of(string title, string body) =>
        $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{Text(title)}</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            {body}
            </body>
            </html>

            """;

    public static string Row(string tag, string[] cells) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Text(cell)}</{tag}>"))}</tr>";

    public static string Each<T>(IEnumerable<T> items, Func<T, string> html) => string.Join('\n', items.Select(html));

    public static string Text(string text) => WebUtility.HtmlEncode(text);
}
