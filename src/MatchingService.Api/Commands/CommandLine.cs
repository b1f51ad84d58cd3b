using System.CommandLine;
using MatchingService.Api.Commands.Demo;
using MatchingService.Api.Commands.Shared;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Commands.Train;
using MatchingService.Core;
using MatchingService.Storage;

namespace MatchingService.Api.Commands;

/// <summary>The <c>matching</c> command. Results go to the output, everything else to the error stream.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error)
    {
        var root = new RootCommand("Chooses which place each blood donor hears about, each day.")
        {
            ServeCommand.Create(),
            DemoCommand.Create(),
            SimulateCommand.Create(),
            TrainCommand.Create(),
            KeysCommand.Create(),
            MigrateCommand.Create(),
            RestoreCommand.Create(),
        };

        var parsed = root.Parse(args);
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            await error.WriteLineAsync(
                $"{string.Join('\n', parsed.Errors.Select(problem => problem.Message))}\nAdd --help to see the choices."
            );
            return ExitCode.BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration
                {
                    Output = output,
                    Error = error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
        }
        catch (Exception exception)
        {
            var cause = DatabaseFaults.IsOutage(exception)
                ? $"{ResourceFaults.CauseOf(exception)} {exception.GetBaseException().Message}"
                : exception.Message;
            await error.WriteLineAsync($"matching: {cause}");
            return exception is BadInputException ? ExitCode.BadInput : ExitCode.Failure;
        }
    }
}
