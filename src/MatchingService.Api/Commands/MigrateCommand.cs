using System.CommandLine;
using MatchingService.Api.Hosting;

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
                await using var database = await Database.OpenAsync(
                    new Launch { DataDirectory = parsed.GetValue(dataDirectory) },
                    parsed.InvocationConfiguration.Error
                );
                var applied = await Migrator.ApplyAsync(database);
                await parsed.InvocationConfiguration.Output.WriteLineAsync(
                    applied.Count > 0 ? $"Applied {string.Join(", ", applied)}." : "The database is up to date."
                );
                return CommandLine.Success;
            }
        );
        return command;
    }
}
