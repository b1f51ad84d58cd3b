using System.CommandLine;
using MatchingService.Api.Commands.Shared;
using MatchingService.Api.Host;
using MatchingService.Storage.Restores;

namespace MatchingService.Api.Commands;

internal static class MigrateCommand
{
    public static Command Create()
    {
        var dataDirectory = SharedOptions.DataDirectory();
        var command = new Command("migrate", "Bring the database's schema up to date.") { dataDirectory };
        command.SetAction(
            async (parsed, _) =>
            {
                var launch = new Launch { DataDirectory = parsed.GetValue(dataDirectory) };
                await using var database = await DatabaseSetup.OpenAsync(launch, parsed.InvocationConfiguration.Error);
                var applied = await DatabaseSetup.MigrateAsync(database);

                // From here on, a backup of an upgraded database can be told from its original.
                await Witness.VisitAsync(database, launch.ReadSettings().Storage);
                await parsed.InvocationConfiguration.Output.WriteLineAsync(
                    applied.Count > 0 ? $"Applied {string.Join(", ", applied)}." : "The database is up to date."
                );
                return ExitCode.Success;
            }
        );
        return command;
    }
}
