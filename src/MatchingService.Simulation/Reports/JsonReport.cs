using System.Text.Json;
using System.Text.Json.Serialization;
using MatchingService.Core;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Trials;

namespace MatchingService.Simulation.Reports;

/// <summary>The output of <c>--json</c>. Only a plan's <c>seconds</c> differs between two runs with one seed.</summary>
internal static class JsonReport
{
    public static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static string Write(IReadOnlyList<SimulationResult> runs) =>
        runs is [var only]
            ? JsonSerializer.Serialize(
                new { Normalization = ById(only, only.Normalization), Results = ResultsOf(only) },
                Format
            )
            : JsonSerializer.Serialize(
                new
                {
                    Cities = runs.Select(run => new
                    {
                        run.Scenario.Name,
                        Normalization = ById(run, run.Normalization),
                        Results = ResultsOf(run),
                    }),
                },
                Format
            );

    private static IEnumerable<object> ResultsOf(SimulationResult run) =>
        run.Results.Select(result => new
        {
            Policy = result.Played.ToText(),
            Gamma = result.Spec.UsesGamma ? result.Spec.Gamma : (double?)null,
            Fairness = result.Played == PolicyName.Priced ? result.Spec.Fairness : (FairnessMode?)null,
            result.Weight,
            result.WeightStandardError,
            result.WeightVsMax,
            result.Fairness?.Proportionality,
            result.RealizedProportionality,
            result.Fairness?.Floor,
            RecipientWeights = ById(run, result.RecipientWeights),
            result.Value,
            Filled = result.FilledShares is { } shares ? ById(run, shares) : null,
            Plan = result.Plan is not { } plan
                ? null
                : new
                {
                    Policy = result.Spec.Name.ToText(),
                    plan.Status,
                    plan.Objective,
                    plan.Bound,
                    plan.Gap,
                    Seconds = Math.Round(plan.Seconds, 4),
                    plan.Alpha,
                    plan.Statuses,
                    plan.Warnings,
                },
        });

    private static Dictionary<string, double> ById(SimulationResult run, double[] values) =>
        run.Scenario.RecipientIds.Zip(values).ToDictionary();
}
