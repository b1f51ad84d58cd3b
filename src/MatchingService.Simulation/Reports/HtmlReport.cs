using MatchingService.Simulation.Trials;
using static MatchingService.Simulation.Reports.HtmlPage;

namespace MatchingService.Simulation.Reports;

/// <summary>One page with the plots and the figures.</summary>
internal static class HtmlReport
{
    public static string Write(IReadOnlyList<SimulationResult> runs) =>
        HtmlPage.Of(
            $"Weight against fairness: {string.Join(", ", runs.Select(run => run.Scenario.Name))}",
            BodyOf(runs)
        );

    private static string BodyOf(IReadOnlyList<SimulationResult> runs) =>
        $"""
            <h1>Weight against fairness</h1>
            <p>On the first plot, higher and further right is better.
            On the second, a shorter bar is a more even outcome, and 1 is what rand gives.
            Point at a marker for its figures.</p>
            {Each(runs.Select(run => run.Scenario.Caveat).OfType<string>().Distinct(), caveat =>
                $"<p>{Text(caveat)}</p>"
            )}
            <ul class="legend">{Each(Series.Of(runs.SelectMany(run => run.Results)), LegendEntry)}</ul>
            <div class="cards">{Each(runs, PlotsOf)}</div>
            <div class="cards">{Each(runs, TableOf)}</div>
            {Each(ResultTable.Key, line => $"<p>{Text(line)}</p>")}
            """;

    private static string LegendEntry(Series policy) =>
        $"""<li><svg viewBox="-9 -9 18 18" aria-hidden="true">{policy.Marker(0, 0)}</svg>{policy.Label}</li>""";

    private static string PlotsOf(SimulationResult run) =>
        $"""
            <section><h2>{Text(run.Scenario.Name)}</h2>
            <div class="plots">{Plots.WeightAgainstGamma(run)}{Plots.NormalizedRange(run)}</div>
            {Each(ResultTable.Warnings(run), warning => $"""<p class="warning">{Text(warning)}</p>""")}
            </section>
            """;

    private static string TableOf(SimulationResult run) =>
        $"""
            <section><h2>{Text(run.Scenario.Name)}: figures</h2>
            <p>{Text(ResultTable.Describe(run))}</p>
            <div class="scroll"><table><thead>{Row("th", ResultTable.Header(run))}</thead>
            <tbody>{Each(run.Results, result => Row("td", ResultTable.Row(result)))}</tbody></table></div>
            </section>
            """;
}
