using System.Text.Json;
using MatchingService.Core;
using MatchingService.Simulation.Loop;
using static MatchingService.Simulation.Reports.HtmlPage;
using static MatchingService.Simulation.Reports.ResultTable;

namespace MatchingService.Simulation.Reports;

/// <summary>A closed loop's results, for the terminal, as JSON and as a page.</summary>
internal static class LoopReport
{
    private const string Caveat =
        "Synthetic: the places, the donors and their true response are all drawn from the seed.";

    private const string Meaning =
        "A week's figure is the share of the attainable gain, by the true chances of booking: "
        + "0% is what rand wins, and 100% is each donor's truly best site.";

    private static readonly string[] Colours = ["#d1352b", "#7a3db8", "#1668c1", "#1b8a3f", "#e08600", "#0e9aa7"];

    /// <summary>A policy's two results follow each other, and share a colour.</summary>
    public static string ColourOf(int result) => Colours[result / 2 % Colours.Length];

    public static string AsText(IReadOnlyList<LoopRun> runs) =>
        string.Join('\n', runs.SelectMany(Lines).Append(Meaning).Append(LoopTotals.Meaning));

    public static string AsJson(IReadOnlyList<LoopRun> runs) =>
        JsonSerializer.Serialize(
            new
            {
                Cities = runs.Select(run => new
                {
                    Name = run.World.City.Title,
                    Results = run.Results.Select(result => JsonOf(result, run)),
                    Usual = JsonOf(run.Usual, run),
                }),
            },
            JsonReport.Format
        );

    public static string AsHtml(IReadOnlyList<LoopRun> runs) =>
        HtmlPage.Of(
            $"Learning from feedback: {string.Join(", ", runs.Select(run => run.World.City.Title))}",
            $"""
            <h1>Learning from feedback</h1>
            <p>{Text(Meaning)} A ring marks a week in which the model changed. {Text(LoopTotals.Meaning)}</p>
            <p>{Text(Caveat)}</p>
            <ul class="legend">{Each(runs[0].Results.Index(), result =>
                LegendEntry(result.Item, ColourOf(result.Index))
            )}</ul>
            <div class="cards">{Each(runs, SectionOf)}</div>
            """
        );

    private static object JsonOf(LoopResult result, LoopRun run) =>
        new
        {
            Policy = result.Spec.Name.ToText(),
            Gamma = result.Spec.UsesGamma ? result.Spec.Gamma : (double?)null,
            result.Learning,
            result.Share,
            VsUsual = LoopTotals.VsUsual(result, run),
            result.Totals,
            Weeks = result.Weeks.Zip(run.Usual.Weeks, (week, usual) => new
                {
                    week.Week,
                    Share = LoopResult.ShareOf(week.Gain),
                    VsUsual = LoopTotals.Ratio(week.Gain.Chosen, usual.Gain.Chosen),
                    week.Notifications,
                    week.Actions,
                    Expected = week.Gain.Chosen,
                    week.Gain.Rand,
                    week.Gain.Best,
                    week.NewSiteDonors,
                }),
            result.Decisions,
        };

    private static string Summary(LoopRun run) =>
        $"{Count(run.World.Donors, "donor")}, {Count(run.World.Sites, "site")}, {Count(run.Days, "day")}, "
        + $"K = {run.World.K}, seed {run.World.Seed}. "
        + FormattableString.Invariant(
            $"Loyalty {run.World.Loyalty}, booking rate {run.World.BookingRate}, fatigue {run.World.Fatigue}, demand {run.World.Demand}."
        )
        + (run.World.NewSiteDay is { } day ? $" A better site opens in week {(day / 7) + 1}." : "");

    private static string[][] Cells(LoopRun run) =>
        [
            ["Week", .. run.Results.Select(result => result.Label)],
            .. run.Results[0]
                .Weeks.Select(
                    (week, at) =>
                        (string[])
                            [
                                $"{week.Week}",
                                .. run.Results.Select(result =>
                                    Figure(LoopResult.ShareOf(result.Weeks[at].Gain), "0%")
                                ),
                            ]
                ),
            ["All", .. run.Results.Select(result => Figure(result.Share, "0%"))],
        ];

    private static IEnumerable<string> Changes(LoopRun run) =>
        run.Results.SelectMany(result =>
            result
                .Decisions.Where(decision => decision.Switched)
                .Select(decision => $"{result.Label}, day {decision.Day + 1}: {decision.Reason}")
        );

    private static IEnumerable<string> Lines(LoopRun run) =>
        [
            run.World.City.Title,
            Summary(run),
            Caveat,
            "",
            .. Aligned(LoopTotals.Cells(run)),
            "",
            .. Aligned(Cells(run)),
            "",
            .. Changes(run),
            "",
        ];

    private static IEnumerable<string> Aligned(string[][] cells) =>
        cells.Select(row =>
            string.Join("  ", row.Select((cell, column) => cell.PadLeft(cells.Max(other => other[column].Length))))
        );

    private static string TableOf(string[][] cells) =>
        $"""
            <div class="scroll"><table class="weeks"><thead>{HtmlPage.Row("th", cells[0])}</thead>
            <tbody>{Each(cells.Skip(1), row => HtmlPage.Row("td", row))}</tbody></table></div>
            """;

    private static string LegendEntry(LoopResult result, string colour) =>
        $"""<li><svg viewBox="0 0 18 18" aria-hidden="true"><path class="marker{(result.Learning ? "" : " dashed")}" """
        + $"""stroke="{colour}" d="M0 9H18"/></svg>{Text(result.Label)}</li>""";

    private static string SectionOf(LoopRun run) =>
        $"""
            <section><h2>{Text(run.World.City.Title)}</h2>
            <p>{Text(Summary(run))}</p>
            {TableOf(LoopTotals.Cells(run))}
            <div class="plots">{Plots.GainByWeek(run)}
            {TableOf(Cells(run))}</div>
            {Each(Changes(run), change => $"<p>{Text(change)}</p>")}
            </section>
            """;
}
