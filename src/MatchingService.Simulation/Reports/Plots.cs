using MatchingService.Simulation.Loop;
using MatchingService.Simulation.Trials;
using MathNet.Numerics.Statistics;

namespace MatchingService.Simulation.Reports;

/// <summary>
/// The paper's two plots and that of the closed loop, as SVG. They hold only our own words and numbers.
/// </summary>
internal sealed class Plots
{
    private const int Width = 440,
        Height = 330,
        Left = 56,
        Right = 418,
        Top = 22,
        Bottom = 284,
        Inset = 10;

    private readonly Axis across,
        up;
    private readonly List<string> marks = [];
    private readonly List<(double X, double Y)> labelled = [];

    private Plots(Axis across, Axis up)
    {
        this.across = across;
        this.up = up;
    }

    /// <summary>Weight as a share of <c>max</c> against Gamma, with a line through each policy's values of γ.</summary>
    public static string WeightAgainstGamma(SimulationResult run)
    {
        var policies = Series.Of(run.Results);
        var shares = policies.SelectMany(policy => policy.Results).Select(result => result.WeightVsMax ?? 0).Append(1);
        var plot = new Plots(
            Axis.Covering("Gamma (1 is proportional)", [0, 1]),
            Axis.Covering("Weight as a share of max", shares, "0.##%")
        );
        foreach (var policy in policies)
        {
            var points = policy
                .Results.Select(result =>
                    (
                        Result: result,
                        X: plot.X(result.Fairness!.Value.Proportionality),
                        Y: plot.Y(result.WeightVsMax ?? 0)
                    )
                )
                .ToList();
            var line = string.Join(' ', points.Select(point => $"{point.X:0.#},{point.Y:0.#}"));
            plot.marks.Add($"""<polyline class="curve" stroke="{policy.Colour}" points="{line}"/>""");
            plot.marks.AddRange(points.Select(point => policy.Marker(point.X, point.Y, Tooltip(point.Result))));
            if (points[^1] is { Result.Spec.UsesGamma: true } last)
            {
                plot.LabelIfRoom(last.X, last.Y + 18, $"γ = {last.Result.Spec.Gamma}", policy.Colour);
            }
        }

        return plot.ToSvg("Weight against Gamma");
    }

    /// <summary>
    /// Each policy's weight against the range of its recipients' normalized weights, with a marker at their median.
    /// </summary>
    public static string NormalizedRange(SimulationResult run)
    {
        double[] Normalized(PolicyResult result) =>
            [
                .. result
                    .RecipientWeights.Zip(run.Normalization)
                    .Where(pair => pair.Second > 0)
                    .Select(pair => pair.First / pair.Second),
            ];

        var bars = Series
            .Of(run.Results)
            .SelectMany(policy =>
                policy.Results.Select(result => (Policy: policy, Result: result, Values: Normalized(result)))
            )
            .ToList();
        var plot = new Plots(
            Axis.Covering("Normalized weight: least, median, greatest", bars.Select(bar => bar.Values.Max()).Append(0)),
            Axis.Covering("Weight", bars.Select(bar => bar.Result.Weight))
        );
        foreach (var (policy, result, values) in bars)
        {
            var from = plot.X(values.Min());
            var to = plot.X(values.Max());
            var y = plot.Y(result.Weight);
            plot.marks.Add(
                $"""<path class="range" stroke="{policy.Colour}" d="M{from:0.#} {y - 3:0.#}v6m0-3H{to:0.#}m0-3v6"/>"""
            );
            plot.marks.Add(
                policy.Marker(
                    plot.X(values.Median()),
                    y,
                    $"{Tooltip(result)}, normalized {values.Min():0.00} to {values.Max():0.00}"
                )
            );
        }

        return plot.ToSvg("The range of normalized outcomes");
    }

    /// <summary>The share of the attainable gain by week. A ring marks a week in which the model changed.</summary>
    public static string GainByWeek(LoopRun run)
    {
        var weeks = run.Results[0].Weeks.Count;
        var shares = run.Results.SelectMany(result => result.Weeks).Select(week => LoopResult.ShareOf(week.Gain) ?? 0);
        var step = Math.Ceiling(weeks / 13.0);
        var plot = new Plots(
            new Axis("Week", 1, 1 + (step * Math.Max(1, Math.Ceiling((weeks - 1) / step))), step, "0"),
            Axis.Covering(
                "Share of the attainable gain over rand",
                [0, 1, .. shares.Select(share => Math.Round(share, 2))],
                "0%"
            )
        );
        foreach (var (index, result) in run.Results.Index())
        {
            plot.AddWeeks(result, LoopReport.ColourOf(index));
        }

        if (run.World.NewSiteDay is { } day)
        {
            var x = plot.X(1 + (day / 7));
            plot.marks.Add($"""<path class="range dashed" stroke="#52606d" d="M{x:0.#} {Top}V{Bottom}"/>""");
            plot.LabelIfRoom(x, Top - 6, "a new site opens", "#52606d");
        }

        return plot.ToSvg("The gain that was won, week by week");
    }

    private static string Tooltip(PolicyResult result) =>
        $"{ResultTable.Label(result)}{(result.Spec.UsesGamma ? $" at γ = {result.Spec.Gamma}" : "")}: "
        + $"weight {result.Weight:0.###} ({result.WeightVsMax:0.0%} of max), "
        + $"Gamma {result.Fairness?.Proportionality:0.00}";

    private void AddWeeks(LoopResult result, string colour)
    {
        var weeks = result.Weeks.Where(week => LoopResult.ShareOf(week.Gain) is not null).ToList();
        var line = string.Join(' ', weeks.Select(week => $"{X(week.Week):0.#},{Y(week.Gain.Share):0.#}"));
        marks.Add(
            $"""<polyline class="curve{(result.Learning ? "" : " dashed")}" stroke="{colour}" points="{line}"/>"""
        );
        foreach (var week in weeks)
        {
            var changed = result.Decisions.Any(decision =>
                decision.Switched && ((decision.Day + 1) / 7) + 1 == week.Week
            );
            var tooltip =
                $"{result.Label}, week {week.Week}: {week.Gain.Share:0%}" + (changed ? ", and the model changed" : "");
            marks.Add(
                $"""<circle class="marker" cx="{X(week.Week):0.#}" cy="{Y(week.Gain.Share):0.#}" """
                    + $"""r="{(changed ? 5 : 1.2)}" stroke="{colour}"><title>{tooltip}</title></circle>"""
            );
        }
    }

    private double X(double value) => double.Lerp(Left + Inset, Right - Inset, across.Share(value));

    private double Y(double value) => double.Lerp(Bottom - Inset, Top + Inset, up.Share(value));

    private void LabelIfRoom(double x, double y, string text, string colour)
    {
        if (!labelled.Exists(other => Math.Abs(other.X - x) < 44 && Math.Abs(other.Y - y) < 22))
        {
            labelled.Add((x, y));
            marks.Add($"""<text class="note" x="{x:0.#}" y="{y:0.#}" fill="{colour}">{text}</text>""");
        }
    }

    private string VerticalGridLine(double tick) =>
        $"""<path class="grid" d="M{X(tick):0.#} {Top}V{Bottom}"/>"""
        + $"""<text class="tick" x="{X(tick):0.#}" y="{Bottom + 16}">{across.Label(tick)}</text>""";

    private string HorizontalGridLine(double tick) =>
        $"""<path class="grid" d="M{Left} {Y(tick):0.#}H{Right}"/>"""
        + $"""<text class="tick end" x="{Left - 6}" y="{Y(tick) + 4:0.#}">{up.Label(tick)}</text>""";

    private string ToSvg(string title) =>
        $"""
            <figure><figcaption>{title}</figcaption>
            <svg viewBox="0 0 {Width} {Height}" role="img" aria-label="{title}">
            {string.Concat(across.Ticks.Select(VerticalGridLine))}
            {string.Concat(up.Ticks.Select(HorizontalGridLine))}
            <text class="title" x="{(Left + Right) / 2}" y="{Height - 8}">{across.Title}</text>
            <text class="title" transform="translate(12 {(Top + Bottom) / 2}) rotate(-90)">{up.Title}</text>
            {string.Join('\n', marks)}
            </svg></figure>
            """;
}
