using System.CommandLine;
using MatchingService.Api.Commands.Shared;
using MatchingService.Api.Host;

namespace MatchingService.Api.Commands;

internal static class ServeCommand
{
    public static Command Create()
    {
        var urls = SharedOptions.Urls();
        var dataDirectory = SharedOptions.DataDirectory();
        var sandbox = new Option<bool>("--sandbox")
        {
            Description =
                "Use a clock that PUT /sandbox/clock sets, with the scheduler off. A database keeps its mode for good.",
        };
        var role = SharedOptions.Choice<ProcessRole>(
            "--role",
            "all (the default), api (runs no jobs) or worker (serves only probes and /metrics)."
        );
        var command = new Command("serve", "Run the service.") { urls, dataDirectory, sandbox, role };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var launch = new Launch
                {
                    Urls = parsed.GetValue(urls),
                    DataDirectory = parsed.GetValue(dataDirectory),
                    Sandbox = parsed.GetValue(sandbox),
                    Role = parsed.GetValue(role),
                };
                var output = parsed.InvocationConfiguration.Output;
                await using var service = await RunningService.StartAsync(launch, parsed.InvocationConfiguration.Error);
                if (service.NewAdminKey is { } key)
                {
                    await output.WriteLineAsync($"Admin key, shown only this once: {key}");
                }

                foreach (var url in service.App.Urls)
                {
                    await output.WriteLineAsync($"Listening on {url}");
                }

                await service.App.WaitForShutdownAsync(cancellation);
                return ExitCode.Success;
            }
        );
        return command;
    }
}
