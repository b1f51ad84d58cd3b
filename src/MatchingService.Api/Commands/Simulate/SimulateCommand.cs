using System.CommandLine;
using MatchingService.Api.Commands.Shared;
using MatchingService.Core;
using MatchingService.Simulation.Reports;
using MatchingService.Simulation.Trials;

namespace MatchingService.Api.Commands.Simulate;

/// <summary><c>matching simulate</c>: compares policies offline.</summary>
internal static class SimulateCommand
{
    public static Command Create()
    {
        var command = new Command(
            "simulate",
            "Compares policies on a scenario, a synthetic city or your own places. Needs no database."
        );
        var source = new SimulateSource(command);
        var play = new SimulatePlay(command);
        var loop = new SimulateLoop(command);
        var json = command.Flag(new Option<bool>("--json"), "Print JSON in place of the table.");
        var report = command.Flag(
            new Option<string?>("--report"),
            "Also write a self-contained HTML page with plots to this file.",
            "file.html"
        );
        command.SetAction(parsed =>
        {
            var output = parsed.InvocationConfiguration.Output;
            var error = parsed.InvocationConfiguration.Error;
            var reportPath = parsed.GetValue(report);
            CheckReportPath(reportPath, source.Files(parsed));
            Func<string> page;
            if (loop.IsAsked(parsed))
            {
                var runs = loop.Run(parsed, source, play, error);
                output.WriteLine(parsed.GetValue(json) ? LoopReport.AsJson(runs) : LoopReport.AsText(runs));
                page = () => LoopReport.AsHtml(runs);
            }
            else
            {
                var runs = Compare(parsed, source, play, error);
                output.WriteLine(parsed.GetValue(json) ? JsonReport.Write(runs) : ResultTable.Write(runs));
                page = () => HtmlReport.Write(runs);
            }

            if (reportPath is not null)
            {
                File.WriteAllText(reportPath, page());
                error.WriteLine($"Wrote {reportPath}");
            }
        });
        return command;
    }

    private static List<SimulationResult> Compare(
        ParseResult parsed,
        SimulateSource source,
        SimulatePlay play,
        TextWriter error
    )
    {
        void Warn(string warning) => error.WriteLine($"warning: {warning}");
        var options = play.Options(parsed);
        var scenarios = source.Read(parsed, options.Seed, Warn);
        var policies = play.Policies(parsed, scenarios[0].Problem.Timing, Warn);
        var runs = new List<SimulationResult>();
        foreach (var scenario in scenarios)
        {
            using var progress = new ProgressBar(scenario.Name, error);
            runs.Add(Simulator.Run(scenario, policies, options with { Progress = progress.Show }));
        }

        runs.SelectMany(run => ResultTable.Warnings(run).Select(warning => $"{run.Scenario.Name}: {warning}"))
            .ToList()
            .ForEach(Warn);
        return runs;
    }

    // Checked before the run, which may be long.
    private static void CheckReportPath(string? path, IEnumerable<string> inputs)
    {
        var fault =
            path is null ? null
            : string.IsNullOrWhiteSpace(path) || Directory.Exists(path) ? "is not the name of a file"
            : !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) ? "is in a folder that does not exist"
            : inputs.Any(input => Path.GetFullPath(input) == Path.GetFullPath(path)) ? "would overwrite an input"
            : null;
        if (fault is not null)
        {
            throw new BadInputException($"--report \"{path}\" {fault}.");
        }
    }
}
