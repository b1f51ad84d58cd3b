using System.CommandLine;
using MatchingService.Api.Commands.Shared;
using MatchingService.Api.Host;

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
                await using var database = await DatabaseSetup.OpenAsync(
                    new Launch { DataDirectory = parsed.GetValue(dataDirectory) },
                    parsed.InvocationConfiguration.Error
                );
                var applied = await DatabaseSetup.MigrateAsync(database);
                await parsed.InvocationConfiguration.Output.WriteLineAsync(
                    applied.Count > 0 ? $"Applied {string.Join(", ", applied)}." : "The database is up to date."
                );
                return ExitCode.Success;
            }
        );
        return command;
    }
}
