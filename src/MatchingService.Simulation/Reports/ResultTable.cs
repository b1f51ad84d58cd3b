using MatchingService.Core;
using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Trials;

namespace MatchingService.Simulation.Reports;

/// <summary>The words and figures of a run, as both the terminal and the page show them.</summary>
internal static class ResultTable
{
    private static readonly string[] Columns =
    [
        "Policy",
        "γ",
        "Weight",
        "± s.e.",
        "Of max",
        "Gamma",
        "Realized",
        "Floor",
        "Plan",
    ];

    public static readonly string[] Key =
    [
        "Weight: the expected meaningful actions in one period, as a mean over the trials.",
        "Gamma: the least over the greatest of the recipients' mean weights, each divided by what rand would give. "
            + "Floor: that least.",
        "Few trials make both read low, since chance widens the range: rand's Gamma is 1 in expectation.",
        "Realized: the Gamma of a single period, as a mean over the trials.",
    ];

    public static string[] Header(SimulationResult run) =>
        run.Scenario.Calendar is null ? Columns : [.. Columns[..^1], "Value", "Full", Columns[^1]];

    public static string Describe(SimulationResult run)
    {
        var problem = run.Scenario.Problem;
        var options = run.Options;
        return $"{Count(problem.Graph.DonorCount, "donor")}, {Count(problem.Graph.RecipientCount, "recipient")}, "
            + $"{Count(problem.Graph.EdgeCount, "edge")}, "
            + $"{Count(problem.Days, "day")}, K = {problem.K}, {problem.Timing.ToText()} timing. "
            + $"{Count(options.Trials, "trial")} from seed {options.Seed}, "
            + (options.Realization == Realization.Fixed ? "availability drawn once" : "availability drawn for each")
            + (options.Replan == Replan.Daily ? ", priced re-planned daily." : ".")
            + (
                run.Scenario.Calendar is null
                    ? ""
                    : " Value sums value × weight. Full counts the recipients left out of Gamma."
            );
    }

    public static string Label(PolicyResult result) =>
        result is { Played: PolicyName.Priced, Spec.Fairness: FairnessMode.Floor }
            ? "priced (floor)"
            : result.Played.ToText();

    public static string[] Row(PolicyResult result) =>
        [
            Label(result),
            result.Spec.UsesGamma ? $"{result.Spec.Gamma}" : "-",
            Figure(result.Weight, "0.000"),
            Figure(result.WeightStandardError, "0.000"),
            Figure(result.WeightVsMax, "0.0%"),
            Figure(result.Fairness?.Proportionality, "0.000"),
            Figure(result.RealizedProportionality, "0.000"),
            Figure(result.Fairness?.Floor, "0.000"),
            .. NeedCells(result),
            result.Plan is not { } plan ? "-"
            : result.FellBack ? $"FALLBACK from {result.Spec.Name.ToText()}"
            : Describe(plan),
        ];

    public static IEnumerable<string> Warnings(SimulationResult run) =>
        run.Results.SelectMany(result =>
            (result.Plan?.Warnings ?? []).Select(warning =>
                $"{result.Spec.Name.ToText()} at γ = {result.Spec.Gamma}: {warning}"
            )
        );

    public static string Write(IReadOnlyList<SimulationResult> runs) =>
        string.Join('\n', runs.SelectMany(Lines).Concat(Key));

    private static string[] NeedCells(PolicyResult result) =>
        result.FilledShares is { } shares
            ? [Figure(result.Value, "0.000"), $"{shares.Count(share => share >= FullRecipients.FilledShare)}"]
            : [];

    private static IEnumerable<string> Lines(SimulationResult run)
    {
        var header = Header(run);
        string[][] rows = [header, .. run.Results.Select(Row)];
        var widths = header.Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        string Align(string cell, int column) =>
            column == 0 ? cell.PadRight(widths[0])
            : column == header.Length - 1 ? cell
            : cell.PadLeft(widths[column]);
        string?[] heading = [run.Scenario.Name, Describe(run), run.Scenario.Caveat, ""];
        return [.. heading.OfType<string>(), .. rows.Select(row => string.Join("  ", row.Select(Align))), ""];
    }

    private static string Describe(PlanSummary plan)
    {
        string?[] parts =
        [
            plan.Statuses.Values.Sum() == 1
                ? plan.Status.ToText()
                : string.Join(", ", plan.Statuses.Select(count => $"{count.Value} {count.Key.ToText()}")),
            plan.Status == PlanStatus.Stopped || plan.Gap >= 5e-5 ? $"gap {plan.Gap:0.00%}" : null,
            plan.Alpha is { } alpha ? $"α = {Alpha.RoundDown(alpha)}" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    public static string Figure(double? value, string format) =>
        value?.ToString(format, System.Globalization.CultureInfo.InvariantCulture) ?? "-";

    public static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
