using System.CommandLine;
using MatchingService.Api.Access;
using MatchingService.Api.Commands.Shared;
using MatchingService.Api.Host;
using MatchingService.Storage.Private;

namespace MatchingService.Api.Commands.Demo;

internal static class DemoCommand
{
    public static Command Create()
    {
        var urls = SharedOptions.Urls();
        var dataDirectory = SharedOptions.DataDirectory();
        var command = new Command("demo", "Run a sandbox with a synthetic city and four weeks of simulated history.")
        {
            urls,
            dataDirectory,
        };
        command.SetAction(
            (parsed, cancellation) =>
                RunAsync(
                    new Launch
                    {
                        Urls = parsed.GetValue(urls),
                        DataDirectory = parsed.GetValue(dataDirectory) ?? DataFolder.Default("demo"),
                        Sandbox = true,
                    },
                    parsed.InvocationConfiguration.Output,
                    parsed.InvocationConfiguration.Error,
                    cancellation
                )
        );
        return command;
    }

    private static async Task<int> RunAsync(
        Launch launch,
        TextWriter output,
        TextWriter progress,
        CancellationToken cancellation
    )
    {
        var configuration = launch.ReadConfiguration();
        var options = Settings.Read(configuration);
        await using var database = await DatabaseSetup.OpenAsync(launch, progress);
        await using var demo = await DemoDatabase.ClaimAsync(database, options.Storage);

        // The word is never stored as a key, even where it is the configured one.
        var ownKey = options.Access.AdminKey?.Trim() is { Length: > 0 } configured and not DemoKey.Word
            ? configured
            : null;
        var settings = new Dictionary<string, string?>
        {
            ["ConnectionStrings:Matching"] = database.ConnectionString,
            ["Matching:AdminKey"] = ownKey ?? "",
            ["Serilog:MinimumLevel:Default"] = configuration["Serilog:MinimumLevel:Default"] ?? "Warning",
        };
        launch = launch with { Overrides = settings, Demo = new DemoKey(ownKey is null ? demo.AdminKey : null) };

        var donors = new DemoDonors(demo);
        if (!demo.IsFilled)
        {
            if (!await DemoFill.RunAsync(launch, demo, donors, progress))
            {
                await progress.WriteLineAsync("Stopped. The demo goes on from here at its next start.");
                return ExitCode.Success;
            }

            await demo.MarkFilledAsync();
        }

        using var clock = new DemoClock(donors, demo.AdminKey, progress);
        await using var service = await RunningService.StartAsync(launch with { Middleware = clock.UseIn }, progress);
        await output.WriteAsync(
            Welcome(
                service.App.Urls.First(),
                ownKey ?? (DemoKey.IsLocalOnly(service.App.Urls) ? DemoKey.Word : demo.AdminKey)
            )
        );
        if (ownKey is null && DemoKey.IsLocalOnly(service.App.Urls))
        {
            await output.WriteLineAsync($"Through a proxy, the admin key is {demo.AdminKey}\n");
        }

        foreach (var url in service.App.Urls)
        {
            await output.WriteLineAsync($"Listening on {url}");
        }

        await service.App.WaitForShutdownAsync(cancellation);
        return ExitCode.Success;
    }

    private static string Welcome(string listening, string key)
    {
        var url = DemoClient.Reachable(listening);
        var header = $"Authorization: Bearer {key}".Replace("'", @"'\''", StringComparison.Ordinal);
        return $"""

            The demo is ready. Its places and donors are synthetic, and what they do is simulated.

              Dashboard   {url}/
              Swagger UI  {url}/swagger
              Admin key   {key}

            Today's notifications:

              curl -X POST -H '{header}' '{url}/match/today?limit=3'


            """;
    }
}
